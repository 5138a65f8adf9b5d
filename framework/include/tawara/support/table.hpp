#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tawara {

/// The separators that tables are saved with, in the order to try them. A space stands for any run of blanks.
inline constexpr std::string_view table_separators = "\t;,| ";

using TableRow = std::vector<std::string>;

/// The trimmed and unquoted cells of a line, up to the last that has text.
TableRow split_cells(std::string_view line, char separator);

/// Takes a decimal comma too, and may give NaN or infinity.
std::optional<double> number_in(std::string cell);

/// Whether a number such as 1,250 or 12.500 may have a mark between its thousands.
bool may_be_grouped(std::string_view number, char mark);

/// Whether a line starts with # or is a Markdown fence. A spreadsheet's error, such as #N/A, is no comment.
bool is_comment(std::string_view line);

/// Passes each line, its number, and whether it has an ending. Puts the number before any InputError.
void each_line(std::string_view text,
               const std::function<void(std::string_view line, int number, bool is_ended)>& read);

}  // namespace tawara
