#pragma once

#include <array>
#include <utility>
#include <vector>

#include "tawara/mesh/grid.hpp"

namespace tawara {

/// The lines through a node and its 26 neighbors, each as the step toward the higher id.
inline constexpr int line_count = 13;

inline GridIndex step_along(int line) {
  const int neighbor = line + line_count + 1;
  return {neighbor % 3 - 1, neighbor / 3 % 3 - 1, neighbor / 9 - 1};
}

/// What one cell of a box adds to the masses of its corners and to the conductances between them.
struct BoxCell {
  struct Edge {
    GridIndex from;  // an offset from the cell's first node
    int line;
    double conductance;
  };

  std::vector<std::pair<GridIndex, double>> masses;
  std::vector<Edge> edges;
};

/// The conductivity and the capacitance of each element of a cell.
using CellContents = std::vector<std::pair<Tensor, double>>;

/// A cell of one material conducts along the lines of Selling's decomposition of its tensor (Fehrenbach and
/// Mirebeau 2014). Those avoid the negative conductances by which elements leak across oblique fibers. A
/// cell of several materials conducts as its elements do.
BoxCell box_cell(const Grid& grid, const CellContents& contents);

}  // namespace tawara
