#include "tawara/support/table.hpp"

#include <fmt/core.h>

#include "tawara/input/units.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

#include "point_file.hpp"

namespace tawara {
namespace {

struct Layout {
  char separator = ',';
  bool has_header = false;
  std::array<int, 3> position{0, 1, 2};
  int name = -1;
  int frame = -1;
  int weight = -1;  // a row is left out if this is 0
  Vec3 scales{1, 1, 1};
  std::optional<Coordinates> coordinates;
};

/// Spells "x_cm", "x/cm" and "x cm" as "x(cm)".
std::string with_unit_in_brackets(const std::string& heading) {
  constexpr std::array lengths{"m", "cm", "mm", "um", "\u00b5m", "\u03bcm"};
  const std::size_t mark = heading.find_last_of("_/ ");
  if (mark == std::string::npos) return heading;
  const std::string unit = lowercase(heading.substr(mark + 1));
  if (std::count(lengths.begin(), lengths.end(), unit) == 0) return heading;
  return fmt::format("{}({})", heading.substr(0, mark), unit);
}

/// The mm in the unit of a heading such as "x (cm)", if it has one.
std::optional<double> scale_in(const std::string& heading) {
  const std::size_t open = heading.find_first_of("([");
  if (open == std::string::npos) return std::nullopt;
  const std::string unit = heading.substr(open + 1, heading.find_first_of(")]") - open - 1);
  if (const std::optional<double> scale = value_in("1 " + lowercase(unit), "mm")) return scale;
  throw InputError(fmt::format("\"{:.40}\" is not a unit of length.", unit));
}

Vec3 scales_in(const TableRow& headings, const std::array<int, 3>& position) {
  Vec3 scales;
  const std::string* bare = nullptr;
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double> scale = scale_in(headings[position[axis]]);
    scales[axis] = scale.value_or(1);
    if (!scale) bare = &headings[position[axis]];
  }
  if (bare != nullptr && scales != Vec3(1, 1, 1)) {
    throw InputError(
        fmt::format("\"{:.40}\" has no unit, but another axis has one. Give each axis its unit.", *bare));
  }
  return scales;
}

std::optional<Layout> layout_of_header(std::string_view line, char separator) {
  TableRow headings;
  for (const std::string& cell : split_cells(line, separator)) {
    const std::string both = headings.empty() ? "" : letters_of(headings.back() + cell);
    const bool continues =
        both == "contourtype" || both == "timeframe" || both == "sliceid" || cell.find_first_of("([") == 0;
    if (separator == ' ' && continues && !headings.empty()) {
      headings.back() += cell;
    } else {
      headings.push_back(with_unit_in_brackets(cell));
    }
  }
  const auto column = [&](std::initializer_list<const char*> names) {
    for (const char* name : names) {
      for (int index = 0; index < count(headings); ++index) {
        if (letters_of(headings[index]) == name) return index;
      }
    }
    return -1;
  };
  Layout layout;
  layout.separator = separator;
  layout.position = {column({"x", "xmm", "l", "r"}), column({"y", "ymm", "p", "a"}),
                     column({"z", "zmm", "s"})};
  if (*std::min_element(layout.position.begin(), layout.position.end()) < 0) return std::nullopt;
  layout.has_header = true;
  layout.scales = scales_in(headings, layout.position);
  if (layout.position[0] == column({"l"})) layout.coordinates = Coordinates::lps;
  if (layout.position[0] == column({"r"})) layout.coordinates = Coordinates::ras;
  layout.name = column({"contourtype", "contour", "structure", "type", "label", "name"});
  if (layout.name < 0 && layout.position == Layout().position) layout.name = 3;
  layout.frame = column({"timeframe", "phase", "frame", "time"});
  layout.weight = column({"weight", "defined"});
  return layout;
}

/// Of a table with no header, whose rows start with x, y, z and then perhaps the structure.
std::optional<Layout> layout_of_row(std::string_view line, char separator) {
  const TableRow cells = split_cells(line, separator);
  if (cells.size() < 3 || !number_in(cells[0]) || !number_in(cells[1]) || !number_in(cells[2]))
    return std::nullopt;
  if (cells[0] == "0" && cells[1] == "1" && cells[2] == "2") {
    throw InputError(
        "0, 1, 2 may be a point, or the numbers of the columns. Put a header that names them x, y and z.");
  }
  Layout layout;
  layout.separator = separator;
  if (cells.size() > 3) layout.name = 3;
  return layout;
}

/// Whether a table with no header looks as if its rows were a number and then a point.
bool may_be_numbered(const std::vector<PointFile::Row>& rows) {
  const auto is_whole = [](double number) { return number == std::floor(number); };
  bool counts = true, has_fractions = false;
  for (int k = 0; k < count(rows); ++k) {
    const double first = rows[k].position[0];
    const std::optional<double> fourth = number_in(rows[k].name);
    if (!fourth || !is_whole(first)) return false;
    counts = counts && first == rows[0].position[0] + k;
    has_fractions = has_fractions || (!is_whole(*fourth) && !is_whole(rows[k].position[1]));
  }
  return rows.size() > 2 && (counts || has_fractions);
}

class TableParser {
 public:
  void read(std::string_view line, const std::string& place, bool is_ended) {
    if (is_comment(line)) return read_comment(trimmed(line).substr(1));
    if (!layout_ && find_header(line)) return;
    for (const char separator : table_separators) {
      if (!layout_) layout_ = layout_of_row(line, separator);
    }
    if (!layout_) return;
    const TableRow cells = split_cells(line, layout_->separator);
    if (cells.empty()) return;
    if (!is_ended && count(cells) < fewest_cells_)
      throw InputError("the last row is incomplete. Is the file cut short?");
    // Tables that were joined repeat their header.
    if (!number_in(cell(cells, layout_->position[0])) && find_header(line)) return;
    fewest_cells_ = fewest_cells_ == 0 ? count(cells) : std::min(fewest_cells_, count(cells));
    read_row(cells, place);
  }

  PointFile take() {
    if (!layout_) throw InputError("no line names the columns x, y and z, or starts with three numbers.");
    if (!layout_->has_header && may_be_numbered(file_.rows)) {
      throw InputError(fmt::format(
          "{}: the first column may be x, or may number the points. Put a header that names the columns "
          "x, y and z.",
          file_.rows[0].place));
    }
    file_.was_scaled = layout_->scales != Vec3(1, 1, 1);
    if (!file_.coordinates) file_.coordinates = layout_->coordinates;
    if (!file_.coordinates && is_slicer_list_) file_.coordinates = Coordinates::ras;
    return std::move(file_);
  }

 private:
  static std::string cell(const TableRow& cells, int column) {
    return column >= 0 && column < count(cells) ? cells[column] : "";
  }

  bool find_header(std::string_view line) {
    return std::any_of(table_separators.begin(), table_separators.end(), [&](char separator) {
      const std::optional<Layout> found = layout_of_header(line, separator);
      if (found) layout_ = found;
      return found.has_value();
    });
  }

  void read_comment(std::string_view comment) {
    const std::size_t equals = std::min(comment.find('='), comment.size());
    const std::string key = letters_of(comment.substr(0, equals));
    const std::string_view value = comment.substr(std::min(equals + 1, comment.size()));
    if (key == "markupsfiducialfileversion") is_slicer_list_ = true;
    if (key == "coordinatesystem") {
      // A spreadsheet pads the line with separators.
      const std::string system = lowercase(trimmed(value.substr(0, value.find_first_of(",;\t\""))));
      if (system != "0" && system != "ras" && system != "1" && system != "lps") {
        throw InputError("the CoordinateSystem must be RAS (0) or LPS (1).");
      }
      file_.coordinates = system == "0" || system == "ras" ? Coordinates::ras : Coordinates::lps;
    }
    if (key == "columns" && find_header(value) && is_slicer_list_) {
      // The state of the point, which follows the named columns.
      layout_->weight = count(split_cells(value, layout_->separator));
    }
    // NumPy writes the header as a comment. Prose that mentions x, y and z does not start with them.
    if (!layout_ && letters_of(comment).substr(0, 1) == "x") find_header(comment);
  }

  void read_row(const TableRow& cells, const std::string& place) {
    if (number_in(cell(cells, layout_->weight)) == 0) return;
    if (count(cells) <= std::max({layout_->position[0], layout_->position[1], layout_->position[2]})) {
      throw InputError(fmt::format("the row has only {} columns. Is the file cut short?", cells.size()));
    }
    PointFile::Row row{{}, cell(cells, layout_->name), number_in(cell(cells, layout_->frame)), place};
    if (row.frame && !std::isfinite(*row.frame)) row.frame.reset();
    for (int axis = 0; axis < 3; ++axis) {
      const std::string& text = cells[layout_->position[axis]];
      row.position[axis] = layout_->scales[axis] * number_in(text).value_or(NAN);
      if (!(std::abs(row.position[axis]) < farthest_coordinate)) {
        throw InputError(fmt::format("{} is \"{:.40}\", which is not a coordinate.", "xyz"[axis], text));
      }
    }
    file_.rows.push_back(std::move(row));
  }

  PointFile file_;
  std::optional<Layout> layout_;
  bool is_slicer_list_ = false;
  int fewest_cells_ = 0;
};

}  // namespace

std::string letters_of(std::string_view name) {
  std::string letters;
  for (const char c : lowercase(name.substr(0, name.find_first_of("([")))) {
    if (c >= 'a' && c <= 'z') letters += c;
  }
  return letters;
}

PointFile parse_table(std::string_view text) {
  TableParser parser;
  each_line(text, [&](std::string_view line, int number, bool is_ended) {
    parser.read(line, fmt::format("line {}", number), is_ended);
  });
  return parser.take();
}

}  // namespace tawara
