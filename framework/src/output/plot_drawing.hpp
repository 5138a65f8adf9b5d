#pragma once

#include "tawara/output/line_plot.hpp"

#include "output/drawing.hpp"

namespace tawara {

/// Panels fill one row after another.
struct PlotLayout {
  int columns = 1;
  double width = 800;  // of a panel
  double height = 300;
  bool shares_scale = false;  // all panels have the same ranges
};

Drawing drawing_of(const std::vector<LinePlot>& panels, const PlotLayout& layout);

}  // namespace tawara
