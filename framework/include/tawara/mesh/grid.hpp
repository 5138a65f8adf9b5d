#pragma once

#include <array>
#include <optional>
#include <vector>

#include "tawara/mesh/element.hpp"
#include "tawara/support/vec3.hpp"

namespace tawara {

using GridIndex = std::array<int, 3>;

/// A uniform box, described rather than stored. Nodes and cells are numbered along x, then y, then z.
struct Grid {
  Shape shape = Shape::hexahedron;
  GridIndex cells{};  // zero along the axes that the box lacks
  Vec3 spacing;
  Vec3 origin;

  /// Whether so many cells along each axis leave a row's length and an element's id within their types.
  static bool can_number(const Vec3& counts);

  /// A box of lines, squares or cubes, by the number of its lengths. Nothing if it cannot be numbered.
  static std::optional<Grid> box(const Vec3& corner, const std::vector<double>& lengths, const Vec3& counts);

  /// The elements of one cell, each as offsets of its corners from the cell's first node.
  const std::vector<std::vector<GridIndex>>& pattern() const;

  int nodes_along(int axis) const { return cells[axis] + 1; }
  int cells_along(int axis) const { return std::max(cells[axis], 1); }
  GlobalId node_count() const { return GlobalId{nodes_along(0)} * nodes_along(1) * nodes_along(2); }
  GlobalId cell_count() const { return GlobalId{cells_along(0)} * cells_along(1) * cells_along(2); }
  GlobalId element_count() const { return cell_count() * count(pattern()); }

  GlobalId node_id(const GridIndex& at) const {
    return (GlobalId{at[2]} * nodes_along(1) + at[1]) * nodes_along(0) + at[0];
  }

  Vec3 position(const GridIndex& at) const {
    return origin + Vec3(at[0] * spacing[0], at[1] * spacing[1], at[2] * spacing[2]);
  }
};

/// One rank's share of a grid: whole rows along x, stored one after the other, owned rows first.
struct GridRows {
  Grid grid;
  int owned = 0;
  std::vector<std::array<int, 2>> coordinates;  // the y and z of each row

  /// The rows form a rectangle in y and z; this gives the number of the row at each place in it.
  std::array<int, 2> first{};
  std::array<int, 2> extent{};
  std::vector<int> numbers;

  int number(int y, int z) const { return numbers[(z - first[1]) * extent[0] + y - first[0]]; }
};

}  // namespace tawara
