#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tawara/support/vec3.hpp"

namespace tawara {

/// The anatomical directions of x, y and z. The two differ in the signs of x and y.
enum class Coordinates { ras, lps };

struct PointFile {
  struct Row {
    Vec3 position;
    std::string name;
    std::optional<double> frame;
    std::string place;  // such as "line 12"
  };

  std::vector<Row> rows;
  std::optional<Coordinates> coordinates;
  bool was_scaled = false;  // to mm, from the unit in a table's headings
};

/// Larger coordinates are a sign of damage, and their powers would overflow.
inline constexpr double farthest_coordinate = 1e9;

/// A name's letters in lower case, up to any bracket: "Contour Type" and "contour_type" are one name.
std::string letters_of(std::string_view name);

// Each throws InputError with a message that starts with the place in the file.

/// A table with any usual separator, which 3D Slicer's .fcsv is too.
PointFile parse_table(std::string_view text);

/// 3D Slicer's markups JSON.
PointFile parse_markups(const std::string& text);

}  // namespace tawara
