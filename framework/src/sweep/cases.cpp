#include "sweep/cases.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/support/text.hpp"

#include "input/compose.hpp"

namespace tawara::sweep {
namespace {

/// Commas within brackets or quotes belong to the JSON of one value.
std::vector<std::string> split_values(const Setting& axis) {
  std::vector<std::string> values(1);
  int depth = 0;
  bool is_quoted = false, is_escaped = false;
  for (const char c : axis.value) {
    if (c == '"' && !is_escaped) is_quoted = !is_quoted;
    is_escaped = is_quoted && !is_escaped && c == '\\';
    if (!is_quoted) depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    if (c == ',' && depth == 0 && !is_quoted) {
      values.emplace_back();
    } else {
      values.back() += c;
    }
  }
  for (std::string& value : values) value = std::string(trimmed(value));
  if (depth != 0 || is_quoted || std::count(values.begin(), values.end(), "") > 0) {
    throw InputError(
        fmt::format("--vary {}: {}. Write it as integrator.dt=0.01,0.02.", axis.key,
                    depth != 0 || is_quoted ? "a bracket or quote is not matched" : "a value is empty"));
  }
  return values;
}

}  // namespace

Setting Setting::from(const std::string& text, const char* option) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || path_steps(trimmed(text.substr(0, equals))).empty())
    throw InputError(fmt::format("{} {}: write it as KEY=VALUE, like integrator.dt=0.01.", option, text));
  return {std::string(trimmed(text.substr(0, equals))), std::string(trimmed(text.substr(equals + 1)))};
}

std::vector<Case> crossed(std::vector<Case> cases, const std::vector<std::string>& varied) {
  for (const std::string& text : varied) {
    const Setting axis = Setting::from(text, "--vary");
    const std::vector<std::string> values = split_values(axis);
    if (cases.size() * values.size() > most_cases)
      throw InputError(fmt::format("--vary {}: the grid passes the limit of {} runs.", axis.key, most_cases));
    std::vector<Case> more;
    for (const Case& known : cases) {
      for (const Setting& setting : known.settings) {
        if (path_steps(setting.key) == path_steps(axis.key))
          throw InputError(fmt::format("{} is varied twice. Give all its values in one place.", axis.key));
      }
      for (const std::string& value : values) {
        more.push_back(known);
        more.back().settings.push_back({axis.key, value});
      }
    }
    cases = std::move(more);
  }
  return cases;
}

bool covers(const std::string& outer, const std::string& inner) {
  const std::vector<std::string> few = path_steps(outer), many = path_steps(inner);
  return few.size() <= many.size() && std::equal(few.begin(), few.end(), many.begin());
}

std::vector<Setting> outer_first(const std::vector<Setting>& settings) {
  std::vector<Setting> ordered;
  for (const Setting& setting : settings) {
    const auto same = [&](const Setting& other) { return path_steps(other.key) == path_steps(setting.key); };
    const auto within = [&](const Setting& other) { return covers(setting.key, other.key); };
    const auto twin = std::find_if(ordered.begin(), ordered.end(), same);
    if (twin != ordered.end()) {
      *twin = setting;
    } else {
      ordered.insert(std::find_if(ordered.begin(), ordered.end(), within), setting);
    }
  }
  return ordered;
}

}  // namespace tawara::sweep
