#include "tawara/support/text.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/core.h>

namespace tawara {
namespace {

/// Insertions, deletions, replacements and swaps of neighbors that turn one word into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string joined;
  for (const std::string& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size())
    replaced.append(text, done, at - done).append(to);
  if (done > 0) text.replace(0, done, replaced);
}

std::string suggestion(std::string_view wrong, const std::vector<std::string>& valid) {
  if (valid.empty()) return "There are none to choose from.";
  const std::string* nearest = nullptr;
  std::size_t least = 2 + wrong.size() / 3;
  for (const std::string& name : valid) {
    if (wrong.size() >= name.size() + least) continue;
    const std::size_t distance = edit_distance(lowercase(wrong), lowercase(name));
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  const std::string all = fmt::format("Choose from: {}.", join(valid));
  return nearest != nullptr ? fmt::format("Did you mean \"{}\"? {}", *nearest, all) : all;
}

std::string xml_escaped(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string escaped;
  for (const char c : text) {
    const std::size_t which = special.find(c);
    if (which != std::string_view::npos) {
      escaped += entities[which];
    } else {
      const bool forbidden = static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n';
      escaped += forbidden ? ' ' : c;
    }
  }
  return escaped;
}

std::string csv_field(std::string_view text) {
  std::string field = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field.find_first_of(",;\"\t\r\n") == std::string::npos ? field : '"' + field + '"';
}

std::string bytes_text(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

}  // namespace tawara
