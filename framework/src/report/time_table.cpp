#include "report/time_table.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/table.hpp"

namespace tawara::report {
namespace {

/// A curve of bounded length. Each stretch of rows has its lowest and highest sample; when there are too many
/// stretches, neighbors are joined.
class Thinner {
 public:
  void add(double t, double y) {
    const Stretch sample{{t, y}, {t, y}};
    if (rows_++ % stride_ != 0) return stretches_.back().join(sample);
    if (stretches_.size() == most_stretches) halve();
    stretches_.push_back(sample);
  }

  LinePlot::Curve curve(std::string name) const {
    LinePlot::Curve curve{std::move(name), {}, {}};
    for (const Stretch& stretch : stretches_) {
      const auto [first, second] = std::minmax(stretch.low, stretch.high);
      curve.x.push_back(first.first);
      curve.y.push_back(first.second);
      if (second.first == first.first) continue;
      curve.x.push_back(second.first);
      curve.y.push_back(second.second);
    }
    return curve;
  }

 private:
  static constexpr std::size_t most_stretches = 1400;

  struct Stretch {
    std::pair<double, double> low, high;  // time and value

    void join(const Stretch& later) {
      if (later.low.second < low.second || std::isnan(low.second)) low = later.low;
      if (later.high.second >= high.second || std::isnan(high.second)) high = later.high;
    }
  };

  void halve() {
    for (std::size_t k = 0; k < most_stretches / 2; ++k) {
      stretches_[k] = stretches_[2 * k];
      stretches_[k].join(stretches_[2 * k + 1]);
    }
    stretches_.resize(most_stretches / 2);
    stride_ *= 2;
  }

  std::vector<Stretch> stretches_;
  GlobalId rows_ = 0;
  GlobalId stride_ = 1;
};

/// A quoted name may hold a line break.
TableRow read_header(std::istream& stream) {
  std::string header;
  for (std::string line; std::getline(stream, line);) {
    header += line;
    if (std::count(header.begin(), header.end(), '"') % 2 == 0) break;
    header += ' ';
  }
  TableRow names = split_cells(decode_text(header), ',');
  for (std::string& name : names) {
    // Undoes the guard against formulas.
    if (name.rfind('\'', 0) == 0 && name.find_first_of("=+-@", 1) == 1) name.erase(0, 1);
  }
  return names;
}

/// Takes the next cell off a row. NaN if it is no number.
double next_number(std::string_view& row) {
  double number = NAN;
  const char* end = std::from_chars(row.data(), row.data() + row.size(), number).ptr;
  row.remove_prefix(std::min(row.find(',', end - row.data()), row.size() - 1) + 1);
  return number;
}

}  // namespace

TimeTable read_time_table(const std::filesystem::path& file, int most_columns) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError(fmt::format("{} cannot be read.", file.string()));
  const TableRow names = read_header(stream);
  TimeTable table;
  if (names.empty() || names[0] != "t_ms") return table;
  std::vector<Thinner> thinners(std::min(count(names) - 1, most_columns));
  table.columns_left_out = count(names) - 1 - count(thinners);
  double last = -HUGE_VAL;
  for (std::string line; std::getline(stream, line);) {
    std::string_view row = line;
    const double t = next_number(row);
    if (std::isnan(t)) continue;
    table.is_series = table.is_series && t > last;
    last = t;
    for (Thinner& thinner : thinners) thinner.add(t, next_number(row));
  }
  for (int k = 0; k < count(thinners); ++k) table.columns.push_back(thinners[k].curve(names[k + 1]));
  return table;
}

}  // namespace tawara::report
