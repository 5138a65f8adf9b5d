#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "tawara/input/units.hpp"
#include "tawara/run/pipeline.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/table.hpp"
#include "tawara/support/text.hpp"

#include "input/compose.hpp"
#include "input/document.hpp"
#include "sweep/cases.hpp"

namespace tawara::sweep {
namespace {

constexpr std::uintmax_t list_size_limit = 16U << 20U;
constexpr const char* name_heading = "name";
constexpr std::array remark_headings{"comment", "comments", "note", "notes", "remark", "remarks"};
constexpr const char* unclosed_quote = "a double quote is never closed.";

/// Whether a cell is the label that a spreadsheet's user gives to a row of sums or means.
bool labels_a_summary(std::string_view cell) {
  constexpr std::array labels{"total", "totals", "grand total", "sum", "mean", "average"};
  return std::count(labels.begin(), labels.end(), lowercase(trimmed(cell.substr(0, cell.find(':'))))) > 0;
}

/// A heading such as "integrator.dt (us)".
struct Column {
  std::string key;
  std::string unit;

  explicit Column(const std::string& heading) : key(heading) {
    const std::size_t open = std::min(heading.find('('), heading.find(" ["));
    if (open == std::string::npos || heading.find_first_of(")]", open) + 1 != heading.size()) return;
    const std::size_t first = heading.find_first_of("([", open) + 1;
    key = trimmed(heading.substr(0, open));
    unit = trimmed(heading.substr(first, heading.size() - 1 - first));
  }
};

/// The key, with each step that the pipeline has in another letter case spelled as it is there.
std::string spelled_as_in(Input place, std::vector<std::string> names, std::string key) {
  std::size_t at = 0;
  for (std::string step : path_steps(key)) {
    at = key.find(step, at);
    const auto alike = std::find_if(names.begin(), names.end(),
                                    [&](const auto& name) { return lowercase(name) == lowercase(step); });
    if (alike != names.end() && std::count(names.begin(), names.end(), step) == 0) step = *alike;
    key.replace(at, step.size(), step);
    at += step.size();
    if (place.is_list() && step.find_first_not_of("0123456789") != std::string::npos) break;
    place = place[step];
    names = place.is_object() ? place.keys() : std::vector<std::string>();
  }
  return key;
}

/// Whether a row's last cell is quoted and goes on in the next line.
bool ends_within_quotes(const std::string& row, char separator) {
  return split_cells(row + 'x' + separator + 'x', separator).back() != "x";
}

/// Brackets in a heading may hold a remark instead.
bool is_unit(const std::string& text) {
  try {
    return !text.empty() && value_in("1 " + text, text).has_value();
  } catch (const std::exception&) {
    return false;
  }
}

/// A list, with the unit given to each bare number in it. Nothing for an object, or a list of them.
std::optional<std::string> list_with_unit(const std::string& cell, const std::string& unit) {
  Json list = parse_document(cell, {}).root;
  if (!list.is_array()) return std::nullopt;
  for (Json& item : list) {
    if (item.is_structured()) return std::nullopt;
    if (item.is_number()) item = item.dump() + ' ' + unit;
  }
  return list.dump();
}

class ListParser {
 public:
  explicit ListParser(const Input& pipeline) : pipeline_(pipeline) {
    for (const Declaration& declared : Codec<Pipeline>::form().members) first_keys_.push_back(declared.name);
    first_keys_.emplace_back(name_heading);
    first_keys_.insert(first_keys_.end(), remark_headings.begin(), remark_headings.end());
  }

  void read(std::string_view line, int number) {
    if ((columns_.empty() || (header_may_be_title() && !is_comment(line))) && seek_header(line)) return;
    if (columns_.empty()) return;
    if (open_row_.empty() && is_comment(line)) return note_comment(trimmed(line), number);
    open_row_ += line;
    if (ends_within_quotes(open_row_, separator_)) {
      constexpr std::size_t longest_row = 10000;
      if (open_row_.size() > longest_row) throw InputError(unclosed_quote);
      open_row_ = std::string(trimmed(open_row_)) + ' ';
      return;
    }
    const TableRow cells = split_cells(std::exchange(open_row_, {}), separator_);
    // Tables that were joined repeat their header.
    if (cells.empty() || cells == header_) return;
    if (cases_.size() == most_cases) throw InputError(fmt::format("the limit is {} runs.", most_cases));
    note_summary(cells, number);
    Case& row = cases_.emplace_back();
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (cells[k].empty()) continue;
      if (k >= columns_.size() || columns_[k].key.empty()) {
        throw InputError(
            fmt::format("\"{:.40}\" is under no heading. Put a value that holds \"{}\" in double quotes.",
                        cells[k], separator_));
      }
      if (columns_[k].key == name_heading) {
        row.name = cells[k];
      } else if (std::count(remark_headings.begin(), remark_headings.end(), columns_[k].key) == 0) {
        row.settings.push_back({columns_[k].key, value_of(cells[k], columns_[k].unit, number)});
        has_settings_ = true;
      }
    }
  }

  List take() {
    if (columns_.empty()) {
      throw InputError(
          fmt::format("no line names the columns. Each heading is a key such as integrator.dt, or \"{}\" or "
                      "\"notes\". {}",
                      name_heading, doubt_));
    }
    if (!open_row_.empty()) throw InputError(fmt::format("\"{:.40}\": {}", open_row_, unclosed_quote));
    if (cases_.empty()) throw InputError("there is no row below the headings.");
    if (!summary_doubt_.empty()) throw InputError(summary_doubt_);
    if (has_decimal_comma_ && !grouped_by_point_.empty()) throw ambiguity(grouped_by_point_);
    List list{std::move(cases_), {}};
    for (const auto& [doubt, line] : warnings_)
      list.warnings.push_back(fmt::format("line {}: {}", line, doubt));
    return list;
  }

 private:
  bool is_key(const Column& column) const {
    const std::vector<std::string> steps = path_steps(lowercase(column.key));
    return !steps.empty() && column.key.find_first_of("\t;,|=") == std::string::npos &&
           std::count(first_keys_.begin(), first_keys_.end(), steps[0]) > 0;
  }

  /// A title such as "Notes" passes for a header of one column, until a row sets something.
  bool header_may_be_title() const { return columns_.size() == 1 && open_row_.empty() && !has_settings_; }

  /// Adopts a line of nothing but keys, if it has more of them than the header so far.
  bool seek_header(std::string_view line) {
    if (is_comment(line)) line = trimmed(line).substr(1);
    for (const char separator : table_separators) {
      const TableRow cells = split_cells(line, separator);
      std::vector<Column> columns(cells.begin(), cells.end());
      const auto keys =
          std::count_if(columns.begin(), columns.end(), [&](const Column& column) { return is_key(column); });
      const auto stranger = std::find_if(columns.begin(), columns.end(), [&](const Column& column) {
        return !column.key.empty() && !is_key(column);
      });
      const bool may_be_several =
          cells.size() == 1 && separator != ' ' && split_cells(columns[0].key, ' ').size() > 1;
      if (keys <= count(columns_) || may_be_several) continue;
      if (stranger == columns.end()) {
        adopt(cells, std::move(columns), separator);
        return true;
      }
      if (doubt_.empty() || separator != ' ')
        doubt_ =
            fmt::format("\"{:.40}\" is none of these. {}", stranger->key,
                        suggestion(stranger->key.substr(0, stranger->key.find_first_of(".[")), first_keys_));
    }
    return false;
  }

  void adopt(const TableRow& header, std::vector<Column> columns, char separator) {
    header_ = header;
    separator_ = separator;
    columns_.clear();
    cases_.clear();
    for (Column& column : columns) {
      column.key = spelled_as_in(pipeline_, first_keys_, column.key);
      for (const Column& earlier : columns_) {
        if (!column.key.empty() && path_steps(earlier.key) == path_steps(column.key))
          throw InputError(fmt::format("{} heads two columns. Keep one of them.", column.key));
      }
      columns_.push_back(column);
    }
  }

  /// A run may be named "#1".
  void note_comment(std::string_view comment, int number) {
    const bool is_like_a_row = columns_[0].key == name_heading && comment.find(' ') != 1 &&
                               split_cells(comment, separator_).size() > 1;
    if (is_like_a_row)
      warn(number,
           "rows that begin with # are left out as comments. To name a run so, put the name in quotes.");
  }

  void warn(int line, const std::string& doubt) { warnings_.emplace(doubt, line); }

  /// A row that is labeled like a summary is a run only if another run follows it.
  void note_summary(const TableRow& cells, int number) {
    auto label = std::find_if(cells.begin(), cells.end(), labels_a_summary);
    for (std::size_t k = 0; k < std::min(cells.size(), columns_.size()); ++k) {
      // A row with an ordinary name is a run, whatever its notes say.
      if (columns_[k].key == name_heading && !cells[k].empty() && !labels_a_summary(cells[k]))
        label = cells.end();
    }
    if (label != cells.end() && !cases_.empty()) {
      summary_doubt_ = fmt::format(
          "line {}: \"{:.40}\" may be a run, or may sum up the rows above. Delete the row; or, if it is a "
          "run, give it another name or move it up.",
          number, *label);
    } else {
      summary_doubt_.clear();
    }
  }

  static InputError ambiguity(const std::string& number) {
    return InputError(
        fmt::format("\"{}\" may have a decimal mark or a mark between thousands. Write it with no such "
                    "mark, or with more or fewer than three decimals.",
                    number));
  }

  /// Undoes what a spreadsheet does to numbers and to true and false.
  std::string value_of(const std::string& cell, const std::string& unit, int line) {
    if (lowercase(cell) == "true" || lowercase(cell) == "false") return lowercase(cell);
    if (cell.find_first_of("[{") == 0 && is_unit(unit)) {
      if (const std::optional<std::string> list = list_with_unit(cell, unit)) return *list;
      warn(line, fmt::format("the heading's {} is not given to the numbers within an object.", unit));
    }
    const std::size_t space = std::min(cell.find(' '), cell.size());
    const std::string digits = cell.substr(0, space), rest = cell.substr(space);
    const std::optional<double> number = number_in(digits);
    if (!number || !std::isfinite(*number)) return cell;
    if (may_be_grouped(digits, ',')) throw ambiguity(digits);
    if (may_be_grouped(digits, '.')) grouped_by_point_ = digits;
    has_decimal_comma_ = has_decimal_comma_ || digits.find(',') != std::string::npos;
    return fmt::format("{}{}", *number, rest.empty() && !unit.empty() ? " " + unit : rest);
  }

  Input pipeline_;
  std::vector<std::string> first_keys_;
  TableRow header_;
  std::vector<Column> columns_;
  char separator_ = ',';
  std::string open_row_;
  std::vector<Case> cases_;
  std::string doubt_;                    // why a line that was nearly a header is none
  std::string summary_doubt_;            // why the last row may be no run
  std::map<std::string, int> warnings_;  // with the first line of each
  bool has_settings_ = false;
  bool has_decimal_comma_ = false;
  std::string grouped_by_point_;
};

}  // namespace

List read_list(const std::filesystem::path& file, const Input& pipeline) {
  const std::string text = read_text(file, list_size_limit);
  try {
    ListParser parser(pipeline);
    each_line(text, [&](std::string_view line, int number, bool /*is_ended*/) { parser.read(line, number); });
    return parser.take();
  } catch (const InputError& error) {
    throw InputError::placed(fmt::format("{}: {}", file.string(), error.what()));
  }
}

}  // namespace tawara::sweep
