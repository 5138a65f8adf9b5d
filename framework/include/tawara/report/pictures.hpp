#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "tawara/report/report.hpp"

namespace tawara {

/// In degrees. At zero, x is to the right and z up; the eye moves about z, then up, and then rolls.
struct ViewAngles {
  double azimuth = 0;
  double elevation = 0;
  double roll = 0;
};

/// What is left out is chosen to suit the results.
struct PictureOptions {
  std::filesystem::path folder;
  bool overwrite = false;
  std::vector<std::string> maps;
  std::vector<std::string> domains;
  int width = 1800;
  std::optional<int> height;
  std::optional<ViewAngles> view;
  double cut = 0;  // the share of the depth to take away on the eye's side
  std::optional<std::array<double, 2>> range;
  std::optional<double> isolines;  // their spacing; 0 for none
  std::optional<std::string> colors;
};

/// Draws maps and plots as PNG files, and returns their paths. Throws InputError before writing any.
std::vector<std::filesystem::path> write_pictures(const ReportSource& source, const PictureOptions& options,
                                                  Log& log);

}  // namespace tawara
