#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tawara::sweep {

/// One value of a run, or one of its errors.
struct Figure {
  std::string column;
  std::string text;  // empty for "never"
  double number;     // NaN if it is none
  std::string list;  // the key of the list that it comes from, if any
};

/// What a run's summary says, as cells of a table.
struct Figures {
  /// The status is empty if the folder has no summary that can be read.
  explicit Figures(std::filesystem::path results);

  std::filesystem::path folder;
  std::string status;
  std::vector<std::string> messages;  // its error and its warnings
  std::vector<std::string> files;
  std::vector<Figure> values;
};

/// How a run differs from a reference: in each time and velocity, and in each map. Adds a message for maps
/// that cannot be compared.
std::vector<Figure> errors_of(const Figures& run, const Figures& reference,
                              std::vector<std::string>& messages);

}  // namespace tawara::sweep
