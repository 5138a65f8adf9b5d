#include "tawara/report/report.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>

#include <fmt/core.h>

#include "tawara/report/pictures.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/table.hpp"
#include "tawara/support/text.hpp"

#include "commands.hpp"
#include "outcome.hpp"

namespace tawara::cli {
namespace {

namespace fs = std::filesystem;

/// An option whose value is a few numbers.
struct Numbers {
  const char* option;
  const char* form;
  std::string text;

  template <class Check>
  std::vector<double> read(const Check& is_sound, char separator = ',') const {
    std::vector<double> numbers;
    for (const std::string& cell : split_cells(lowercase(text), separator))
      numbers.push_back(number_in(cell).value_or(NAN));
    const bool are_numbers =
        std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::abs(x) < 1e30; });
    if (!text.empty() && (numbers.empty() || !are_numbers || !is_sound(numbers)))
      throw InputError(fmt::format("{} {}: give {}.", option, text, form));
    return numbers;
  }
};

void require_our_report_or_none(const fs::path& file) {
  std::string start(512, '\0');
  std::ifstream(file).read(start.data(), count(start));
  if (std::error_code ignored;
      fs::exists(file, ignored) && start.find(R"(name="generator" content="Tawara")") == std::string::npos)
    throw InputError(
        fmt::format("{} is not a report that Tawara wrote. Move it, or add --overwrite.", file.string()));
}

struct ReportArguments {
  std::string results, pictures, colors;
  Numbers size{"--size", "WIDTH or WIDTHxHEIGHT, from 200 to 8000 pixels", {}};
  Numbers view{"--view", "AZIMUTH,ELEVATION or AZIMUTH,ELEVATION,ROLL in degrees", {}};
  Numbers cut{"--cut", "the share of the depth to take away, from 0 to 1", {}};
  Numbers range{"--range", "LOW,HIGH: the values at the ends of the color bar", {}};
  Numbers isolines{"--isolines", "the spacing of the lines, or 0 for none", {}};
  PictureOptions options;

  void declare(Command& command) {
    command.option("results", results, "The folder of a run's results", true);
    command.option("--pictures", pictures,
                   "Draw PNG pictures into this folder, instead of remaking report.html", false);
    command.option("--map", options.maps,
                   "A map to draw, such as activation_ms; repeatable. All maps and plots if left out");
    command.option("--domain", options.domains, "A domain to draw; repeatable. All together if left out");
    for (Numbers* numbers : {&size, &view, &cut, &range, &isolines})
      command.option(numbers->option, numbers->text, fmt::format("Give {}", numbers->form), false);
    command.option("--colors", colors, "viridis or rainbow", false);
    command.flag("--overwrite", options.overwrite, "Replace pictures that exist");
  }

  void read_options() {
    using List = std::vector<double>;
    const std::string styles = size.text + view.text + cut.text + range.text + isolines.text + colors;
    if (pictures.empty() && !(styles.empty() && options.maps.empty() && options.domains.empty()))
      throw InputError("these options are for pictures. Add --pictures FOLDER.");
    options.folder = pictures;
    if (!colors.empty()) options.colors = colors;
    const auto fits = [](double pixels) { return pixels >= 200 && pixels <= 8000; };
    if (const List n =
            size.read([&](const List& x) { return x.size() <= 2 && fits(x[0]) && fits(x.back()); }, 'x');
        !n.empty()) {
      options.width = static_cast<int>(n[0]);
      if (n.size() == 2) options.height = static_cast<int>(n[1]);
    }
    if (const List n = view.read([](const List& x) { return x.size() == 2 || x.size() == 3; }); !n.empty())
      options.view = {n[0], n[1], n.size() == 3 ? n[2] : 0};
    if (const List n = cut.read([](const List& x) { return x.size() == 1 && x[0] >= 0 && x[0] <= 1; });
        !n.empty())
      options.cut = n[0];
    if (const List n = range.read(
            [](const List& x) { return x.size() == 2 && x[1] - x[0] > 1e-6 * std::abs(x[1]) + 1e-30; });
        !n.empty())
      options.range = {n[0], n[1]};
    if (const List n = isolines.read([](const List& x) { return x.size() == 1 && x[0] >= 0; }); !n.empty())
      options.isolines = n[0];
  }

  void run() {
    read_options();
    const fs::path folder = results;
    Log log(&std::cerr);
    const ReportSource source = saved_run(folder, log);
    if (!pictures.empty()) {
      for (const fs::path& file : write_pictures(source, options, log)) std::cout << file.string() << "\n";
      return;
    }
    if (!options.overwrite) require_our_report_or_none(folder / report_file);
    write_report(source);
    std::cout << (folder / report_file).string() << "\n";
  }
};

}  // namespace

Action report_command(Command& command) {
  const auto given = std::make_shared<ReportArguments>();
  given->declare(command);
  return
      [given](const std::vector<std::string>& /*arguments*/) { return on_first_rank([&] { given->run(); }); };
}

}  // namespace tawara::cli
