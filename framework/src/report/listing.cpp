#include "report/listing.hpp"

#include <algorithm>
#include <fstream>

#include "tawara/support/index.hpp"

namespace tawara::report {

Listing::Listing(const std::filesystem::path& folder, std::filesystem::path file, int most_rows)
    : name(std::move(file)) {
  std::ifstream stream(folder / name, std::ios::binary);
  std::string line;
  if (std::getline(stream, line)) heads = split_cells(line, ',');
  while (count(rows) < most_rows && std::getline(stream, line)) {
    rows.push_back(split_cells(line, ','));
    rows.back().resize(heads.size());
  }
  is_whole = stream.peek() == EOF;
}

std::string Listing::cell(const TableRow& row, const std::string& column) const {
  const auto found = std::find(heads.begin(), heads.end(), column);
  return found == heads.end() ? "" : row[found - heads.begin()];
}

}  // namespace tawara::report
