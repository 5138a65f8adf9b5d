#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/support/log.hpp"

namespace tawara {

inline constexpr const char* report_file = "report.html";

/// A run's results: its folder, and the text of its summary, which need not be in the folder yet.
struct ReportSource {
  std::filesystem::path folder;
  std::string summary;
  std::map<std::string, MeshData> meshes;  // by domain, to show where there are no maps
};

/// Of a run that has ended. If it only built meshes, they are built again, which needs a Runtime.
ReportSource saved_run(const std::filesystem::path& folder, Log& log);

/// Writes the page into the folder. A result file that cannot be read is named on the page.
void write_report(const ReportSource& source);

/// The same for the end of a run, which a report must not cost: a failure is only a warning.
void write_report_or_warn(const ReportSource& source, Log& log);

}  // namespace tawara
