#pragma once

#include <string>
#include <vector>

#include "tawara/report/report.hpp"

#include "report/body.hpp"
#include "report/charts.hpp"

namespace tawara::report {

bool built_only_meshes(const ReportSource& source);

/// All that is drawn of a run, gathered from the files that its summary lists.
struct Contents {
  /// Throws InputError if the summary is not one that this version can read.
  Contents(const ReportSource& source, const Detail& detail);

  std::vector<Body> bodies;
  std::vector<Chart> charts;
  std::vector<Listing> listings;
  std::vector<std::string> notes;  // on what is left out
};

}  // namespace tawara::report
