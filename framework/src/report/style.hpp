#pragma once

#include <string>
#include <vector>

#include "tawara/report/pictures.hpp"

#include "output/drawing.hpp"
#include "report/body.hpp"

namespace tawara::report {

/// Evenly spaced colors, from the lowest value to the highest.
struct Palette {
  std::string name;
  std::vector<Color> stops;
};

/// The first is the usual one.
const std::vector<Palette>& palettes();

/// "apd90_ms_2" is "APD90, beat 2 (ms)". A name with no unit stays as it is.
std::string title_of(const std::string& name);

/// How one map's values become colors, on all the bodies that have it.
struct Legend {
  Legend(std::string map_name, const std::vector<Body>& bodies);

  std::string name;
  std::string title;  // with the unit
  double low = 0;
  double high = 1;
  double isolines = 0;  // their spacing, if there are any
  bool is_whole = true;
  bool is_empty = true;
  bool has_gaps = false;
  bool is_clipped = false;  // some values lie beyond the ends

  /// Values, and their text.
  std::vector<std::pair<double, std::string>> ticks() const;
};

/// Of the first map, and of every other that has a value somewhere, in the files' order.
std::vector<Legend> legends_of(const std::vector<Body>& bodies);

/// Face on for what is flat, and otherwise from above a corner.
ViewAngles usual_view(const std::vector<Body>& bodies);

/// In pixels of a picture some 500 across: wide for a cable and fine for a dense network.
double line_radius(const Skin& skin);

}  // namespace tawara::report
