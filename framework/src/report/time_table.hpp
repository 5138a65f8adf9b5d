#pragma once

#include <filesystem>
#include <vector>

#include "tawara/output/line_plot.hpp"

namespace tawara::report {

/// The columns of a result file whose first is `t_ms`, each against time.
struct TimeTable {
  std::vector<LinePlot::Curve> columns;
  int columns_left_out = 0;
  bool is_series = true;  // no time comes twice
};

/// Of a long file it keeps the extremes of each stretch of rows, so its memory is bounded. It has no columns
/// if the file is another sort of table. Throws InputError if it cannot be read.
TimeTable read_time_table(const std::filesystem::path& file, int most_columns);

}  // namespace tawara::report
