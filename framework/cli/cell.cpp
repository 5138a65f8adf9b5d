#include <iostream>

#include <fmt/core.h>

#include "tawara/output/folder.hpp"
#include "tawara/plugin/registry.hpp"
#include "tawara/support/files.hpp"

#include "cell_request.hpp"
#include "cell_results.hpp"
#include "outcome.hpp"
#include "results_folder.hpp"

namespace tawara::cli {
namespace {

constexpr int results_format_version = 1;

/// A cell that waits longer than this, in ms, is not taken for a pacemaker.
constexpr double longest_pause = 5000;

/// Runs work whose InputErrors name one of the command's options as their key.
template <class Work>
auto blaming_options(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (error.is_placed() || error.key().empty()) throw;
    throw InputError::placed(fmt::format("--{}: {}", error.key(), error.what()));
  }
}

class CellRun {
 public:
  CellRun(const CellArguments& given, Registry& registry)
      : given_(given),
        request_(given.read(registry)),
        log_(&std::cerr),
        cell_(blaming_options([&] { return SingleCell(request_.cell, request_.options, log_); })),
        folder_(given.out.empty() ? default_folder_.emplace(given.model, given.overwrite).path().string()
                                  : given.out,
                Comm::self()) {
    summary_.set({"version"}, results_format_version);
    summary_.set({"tawara"}, TAWARA_VERSION);
    summary_.set({"status"}, "finished");
    summary_.set({"dt"}, cell_.dt());
    const std::optional<double> diastole =
        request_.times_threshold ? cell_.time_to_pacemaker_diastole(longest_pause) : std::nullopt;
    is_paced_ = request_.asks_for_pulses || !diastole;
    if (is_paced_) choose_pulse(diastole.value_or(request_.pacing.start));

    for (const char* name : {"cell.json", "trace.csv", "trace.svg", "beats.csv"}) claim(name);
    if (request_.protocol != Protocol::pace) claim("restitution.csv"), claim("restitution.svg");
    folder_.open(given.overwrite);
  }

  void run() {
    std::cerr << title() << fmt::format(", in steps of {:g} ms\n", cell_.dt());
    write("cell.json", request_.cell.place().json(2) + "\n");
    std::optional<std::string> failure;
    try {
      follow_protocol();
    } catch (const RunError& error) {
      failure = error.what();
      summary_.set({"status"}, "failed");
      summary_.set({"error"}, *failure);
    }
    write("trace.csv", trace_csv(cell_));
    write("trace.svg", trace_svg(cell_, title()));
    write("beats.csv", beats_csv(cell_));
    report_last_beat(cell_, summary_);
    summary_.set({"warnings"}, log_.warnings());
    summary_.set({"files"}, folder_.claimed());
    write(OutputFolder::summary_file, summary_.json());
    if (failure)
      throw RunError(fmt::format("{}\nThe results so far are in {}", *failure, folder_.path().string()));
    std::cerr << "results are in " + folder_.path().string() + "\n";
  }

 private:
  void claim(const std::filesystem::path& name) { folder_.claim(name, name.extension()); }
  void write(const char* name, const std::string& text) const {
    write_whole_file(folder_.path() / name, text);
  }

  void choose_pulse(double at_rest) {
    Pacing& pacing = request_.pacing;
    if (request_.times_threshold) {
      double threshold = 0;
      try {
        threshold = cell_.threshold(at_rest, pacing.pulse.duration);
      } catch (const InputError& error) {
        throw InputError(fmt::format("{} Give an --amplitude.", error.what()));
      }
      pacing.pulse.amplitude = *request_.times_threshold * threshold;
      summary_.set({"stimulus", "threshold"}, threshold);
      log_.note(fmt::format("the threshold is {:.4g} uA/uF.", threshold));
    }
    summary_.set({"stimulus", "amplitude"}, pacing.pulse.amplitude);
    summary_.set({"stimulus", "duration"}, pacing.pulse.duration);
    summary_.set({"stimulus", "start"}, pacing.start);
    summary_.set({"stimulus", "period"}, pacing.cycle_length);
    summary_.set({"stimulus", "count"}, pacing.beats);
  }

  std::string title() const {
    const std::string name = std::filesystem::path(given_.model).filename();
    const Pacing& pacing = request_.pacing;
    if (!is_paced_) return name + ", beating by itself";
    const std::string rate = request_.protocol == Protocol::dynamic
                                 ? "ever faster"
                                 : fmt::format("every {:g} ms", pacing.cycle_length);
    return fmt::format("{}, paced {} with {:.4g} uA/uF for {:g} ms", name, rate, pacing.pulse.amplitude,
                       pacing.pulse.duration);
  }

  void follow_protocol() {
    const Pacing& pacing = request_.pacing;
    if (request_.protocol == Protocol::s1s2)
      return report(s1s2_restitution(cell_, pacing, request_.intervals), "s1s2", "S1-S2 interval");
    if (request_.protocol == Protocol::dynamic)
      return report(dynamic_restitution(cell_, pacing, request_.intervals), "dynamic", "cycle length");

    summary_.set({"protocol"}, is_paced_ ? "pace" : "free");
    is_paced_ ? pace(cell_, pacing) : let_beat(cell_, pacing.beats, longest_pause);
    const bool expects_beats = cell_.excitability() && (!is_paced_ || pacing.pulse.amplitude > 0);
    if (expects_beats && count(cell_.beats()) != pacing.beats)
      log_.warn(fmt::format("the cell gave {} beats, not {}.", cell_.beats().size(), pacing.beats));
    std::cout << last_beat_text(cell_);
  }

  void report(const Restitution& restitution, const char* protocol, const char* interval_name) {
    write("restitution.csv", restitution_csv(cell_, restitution));
    write("restitution.svg", restitution_svg(restitution, title(), interval_name));
    summary_.set({"protocol"}, protocol);
    summary_.set({"restitution", "steepest_slope"}, steepest_slope(restitution));
    std::cout << restitution_text(restitution);
  }

  const CellArguments& given_;
  CellRequest request_;
  Log log_;
  SingleCell cell_;
  std::optional<DefaultFolder> default_folder_;
  OutputFolder folder_;
  Summary summary_;
  bool is_paced_ = true;
};

}  // namespace

Action cell_command(Command& command) {
  const auto given = std::make_shared<CellArguments>();
  given->declare(command);
  return [given](const std::vector<std::string>& /*arguments*/) {
    return on_first_rank([&] {
      Registry registry = Registry::installed();
      CellRun(*given, registry).run();
    });
  };
}

}  // namespace tawara::cli
