#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tawara {

std::string lowercase(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// `from` must not be empty.
void replace_all(std::string& text, std::string_view from, std::string_view to);

/// Ends a message about a wrong name: the nearest valid one, if any is near, and then all of them.
std::string suggestion(std::string_view wrong, const std::vector<std::string>& valid);

/// Text for an XML or HTML attribute or element.
std::string xml_escaped(std::string_view text);

/// One CSV field, which a spreadsheet shows as text and never runs as a formula.
std::string csv_field(std::string_view text);

/// A size such as "1.2 GB".
std::string bytes_text(double bytes);

}  // namespace tawara
