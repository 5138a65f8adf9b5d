#include "report/contents.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/output/folder.hpp"
#include "tawara/support/error.hpp"

#include "input/document.hpp"

namespace tawara::report {
namespace {

namespace fs = std::filesystem;

constexpr int newest_summary = 1;
constexpr int most_curves = 100, most_listed = 3000;
constexpr const char* first_domain = "main";

/// A domain's name, and its files within the results.
struct DomainFiles {
  std::string name;
  std::vector<fs::path> files;
};

std::vector<DomainFiles> domains_in(const Json& summary) {
  std::vector<DomainFiles> domains{{first_domain, {}}};
  const Json further = summary.value("domains", Json::object());
  for (const auto& domain : further.items()) {
    if (domain.key().find_first_of("./") == std::string::npos) domains.push_back({domain.key(), {}});
  }
  for (const Json& name : summary.value("files", Json::array())) {
    const fs::path file = name.is_string() ? name.get<std::string>() : "";
    for (DomainFiles& domain : domains) {
      if (file.parent_path() == (&domain == domains.data() ? "" : domain.name)) domain.files.push_back(file);
    }
  }
  return domains;
}

Json checked_summary(const ReportSource& source) {
  const fs::path file = source.folder / OutputFolder::summary_file;
  Json summary = Json::parse(source.summary, nullptr, false);
  if (!summary.contains("status") || !summary.contains("version"))
    throw InputError(fmt::format("{} is not the summary of a run.", file.string()));
  if (summary["version"] > newest_summary)
    throw InputError(fmt::format("{} was written by a newer Tawara. Use that one.", file.string()));
  return summary;
}

template <class T>
void append(std::vector<T>& all, std::vector<T> more) {
  std::move(more.begin(), more.end(), std::back_inserter(all));
}

}  // namespace

bool built_only_meshes(const ReportSource& source) { return !checked_summary(source).contains("integrator"); }

Contents::Contents(const ReportSource& source, const Detail& detail) {
  const auto noting_failure = [&](const auto& read) {
    try {
      read();
    } catch (const InputError& error) {
      notes.push_back(fmt::format("Left out: {}", error.what()));
    }
  };
  for (const DomainFiles& domain : domains_in(checked_summary(source))) {
    std::vector<fs::path> map_files;
    for (const fs::path& file : domain.files) {
      if (file.extension() == ".vtu") map_files.push_back(source.folder / file);
      if (file.extension() != ".csv") continue;
      noting_failure([&] {
        TimeTable table = read_time_table(source.folder / file, most_curves);
        if (table.columns.empty()) {
          append(charts, charts_of(listings.emplace_back(source.folder, file, most_listed)));
          if (!listings.back().is_whole)
            notes.push_back(
                fmt::format("Only the first {} rows of {} are shown.", most_listed, file.string()));
        }
        if (table.columns_left_out > 0)
          notes.push_back(
              fmt::format("The last {} columns of {} are left out.", table.columns_left_out, file.string()));
        append(charts, charts_of(std::move(table), file));
      });
    }
    Body body;
    if (!map_files.empty()) {
      noting_failure([&] { body = body_of(map_files, detail, notes); });
    } else if (source.meshes.count(domain.name) > 0) {
      body = body_of(source.meshes.at(domain.name), detail);
    }
    if (body.skin.points.empty()) continue;
    body.domain = domain.name;
    append(charts, profiles_of(body));
    bodies.push_back(std::move(body));
  }
}

}  // namespace tawara::report
