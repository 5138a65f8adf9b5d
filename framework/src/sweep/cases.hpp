#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tawara/input/input.hpp"

namespace tawara::sweep {

inline constexpr std::size_t most_cases = 100000;

/// What `--set` would take.
struct Setting {
  std::string key;
  std::string value;

  /// From KEY=VALUE. `option` is for the message.
  static Setting from(const std::string& text, const char* option);
};

/// One row of the table, before it runs.
struct Case {
  std::string name;
  std::vector<Setting> settings;
};

/// Every combination of each case with the values of each KEY=VALUE,VALUE,... The last key changes fastest.
std::vector<Case> crossed(std::vector<Case> cases, const std::vector<std::string>& varied);

struct List {
  std::vector<Case> cases;
  std::vector<std::string> warnings;  // each begins with its line
};

/// A case for each row of a table as people save it. Its keys take the letter case of those in the pipeline.
List read_list(const std::filesystem::path& file, const Input& pipeline);

/// Whether the second key is the first or lies within it.
bool covers(const std::string& outer, const std::string& inner);

/// Orders settings so that none undoes another: an object is replaced before the keys within it are set.
std::vector<Setting> outer_first(const std::vector<Setting>& settings);

}  // namespace tawara::sweep
