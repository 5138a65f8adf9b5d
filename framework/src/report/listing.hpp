#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tawara/support/table.hpp"

namespace tawara::report {

/// The start of a result file that lists things, such as junctions, and does not follow time.
struct Listing {
  /// `file` is its path within the results.
  Listing(const std::filesystem::path& folder, std::filesystem::path file, int most_rows);

  /// A cell of the named column; empty if there is none.
  std::string cell(const TableRow& row, const std::string& column) const;

  std::filesystem::path name;
  TableRow heads;
  std::vector<TableRow> rows;
  bool is_whole = true;
};

}  // namespace tawara::report
