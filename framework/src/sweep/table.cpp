#include "sweep/table.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "tawara/support/table.hpp"
#include "tawara/support/text.hpp"

namespace tawara::sweep {
namespace {

/// Columns stand in the order in which they are first given.
class Grid {
 public:
  explicit Grid(std::size_t rows) : rows_(rows) {}

  /// Each row stays one line.
  void put(std::size_t row, const std::string& column, std::string text) {
    const auto [found, is_new] = numbers_.emplace(column, heads_.size());
    if (is_new) heads_.push_back(csv_field(column));
    std::replace(text.begin(), text.end(), '\n', ' ');
    const bool is_number =
        std::isfinite(number_in(text).value_or(NAN)) && text.find(',') == std::string::npos;
    rows_[row].resize(std::max(rows_[row].size(), found->second + 1));
    rows_[row][found->second] = is_number ? text : csv_field(text);
  }

  std::string csv() {
    std::string text = join(heads_, ",") + "\n";
    for (std::vector<std::string>& cells : rows_) {
      cells.resize(heads_.size());
      text += join(cells, ",") + "\n";
    }
    return text;
  }

 private:
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::string> heads_;
  std::vector<std::vector<std::string>> rows_;
};

/// Where no run has a second beat, a list of beats only repeats the figure beside it.
std::set<std::string> lists_worth_columns(const std::vector<TableLine>& lines) {
  std::set<std::string> lists{""};
  for (const TableLine& line : lines) {
    for (const Figure& figure : line.values) {
      if (figure.column != figure.list + ".count") continue;
      if (figure.number > 1 || figure.list.find(".beats.") == std::string::npos) lists.insert(figure.list);
    }
  }
  return lists;
}

}  // namespace

std::string csv_of(const std::vector<TableLine>& lines) {
  Grid grid(lines.size());
  const auto each = [&](const auto& visit) {
    for (std::size_t row = 0; row < lines.size(); ++row) visit(row, lines[row]);
  };
  std::set<std::string> keys;
  each([&](std::size_t row, const TableLine& line) {
    grid.put(row, "run", line.given.name);
    for (const Setting& setting : line.given.settings)
      grid.put(row, *keys.insert(setting.key).first, setting.value);
  });
  each([&](std::size_t row, const TableLine& line) {
    grid.put(row, "status", line.status);
    grid.put(row, "folder", line.folder);
    grid.put(row, "messages", join(line.messages, " | "));
    if (!line.reference.empty()) grid.put(row, "reference", line.reference);
  });
  const std::set<std::string> lists = lists_worth_columns(lines);
  for (const auto part : {&TableLine::errors, &TableLine::values}) {
    each([&](std::size_t row, const TableLine& line) {
      for (const Figure& figure : line.*part) {
        if (lists.count(figure.list) > 0)
          grid.put(row, (keys.count(figure.column) > 0 ? "result." : "") + figure.column, figure.text);
      }
    });
  }
  return grid.csv();
}

}  // namespace tawara::sweep
