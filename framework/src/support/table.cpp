#include "tawara/support/table.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

namespace tawara {

TableRow split_cells(std::string_view line, char separator) {
  TableRow cells;
  std::string cell;
  const auto finish = [&] {
    replace_all(cell, "\u00a0", " ");
    if (separator != ' ' || !cell.empty()) cells.emplace_back(trimmed(cell));
    cell.clear();
  };
  bool is_quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (is_quoted && line.substr(at, 2) == "\"\"") {
      cell += line[++at];
    } else if (c == '"' && (is_quoted || trimmed(cell).empty())) {
      is_quoted = !is_quoted;
    } else if (!is_quoted && (c == separator || (separator == ' ' && c == '\t'))) {
      finish();
    } else {
      cell += c;
    }
  }
  finish();
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> number_in(std::string cell) {
  replace_all(cell, "\u2212", "-");
  replace_all(cell, ",", ".");
  const char* first = cell.data() + (cell.size() > 1 && cell[0] == '+' ? 1 : 0);
  const char* last = cell.data() + cell.size();
  double number = 0;
  const auto [end, error] = std::from_chars(first, last, number);
  if (error != std::errc() || end != last) return std::nullopt;
  return number;
}

bool may_be_grouped(std::string_view number, char mark) {
  number.remove_prefix(std::min(number.find_first_of("0123456789"), number.size()));
  const std::size_t at = number.find(mark);
  return at >= 1 && at <= 3 && number[0] != '0' && number.size() == at + 4 &&
         number.find_first_of("eE") == std::string_view::npos;
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  for (const std::string_view error : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
    if (line.substr(0, error.size()) == error) return false;
  }
  return line.substr(0, 1) == "#" || line.substr(0, 3) == "```";
}

void each_line(std::string_view text,
               const std::function<void(std::string_view line, int number, bool is_ended)>& read) {
  constexpr std::size_t longest_line = 10000;
  // Where there are line feeds, a carriage return is only a blank, even within a row.
  const char line_end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find(line_end), text.size());
    try {
      if (end > longest_line)
        throw InputError(
            fmt::format("this is too long for a row of a table; the limit is {} bytes.", longest_line));
      read(text.substr(0, end), number, end < text.size());
    } catch (const InputError& error) {
      throw InputError(fmt::format("line {}: {}", number, error.what()));
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

}  // namespace tawara
