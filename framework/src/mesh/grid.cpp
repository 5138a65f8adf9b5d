#include "tawara/mesh/grid.hpp"

#include <stdexcept>

namespace tawara {

bool Grid::can_number(const Vec3& counts) {
  constexpr double most_along_axis = 1e9, most_cells = 1e15;
  double all = 1;
  for (const double along : counts) {
    if (!(along <= most_along_axis)) return false;
    all *= std::max(along, 1.0);
  }
  return all <= most_cells;
}

std::optional<Grid> Grid::box(const Vec3& corner, const std::vector<double>& lengths, const Vec3& counts) {
  if (!can_number(counts)) return std::nullopt;
  constexpr std::array uncut{Shape::point, Shape::line, Shape::quadrilateral, Shape::hexahedron};
  Grid grid{uncut.at(lengths.size()), {}, {}, corner};
  for (int axis = 0; axis < count(lengths); ++axis) {
    grid.cells[axis] = static_cast<int>(counts[axis]);
    grid.spacing[axis] = lengths[axis] / counts[axis];
  }
  return grid;
}

const std::vector<std::vector<GridIndex>>& Grid::pattern() const {
  constexpr GridIndex o{0, 0, 0}, x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
  constexpr GridIndex xy{1, 1, 0}, xz{1, 0, 1}, yz{0, 1, 1}, xyz{1, 1, 1};
  // Kuhn's six tetrahedra share the main diagonal, so that neighboring cubes match.
  static const std::array<std::vector<std::vector<GridIndex>>, 6> patterns{{
      {{o}},
      {{o, x}},
      {{o, x, xy}, {o, xy, y}},
      {{o, x, xy, y}},
      {{o, x, xy, xyz}, {o, xy, y, xyz}, {o, y, yz, xyz}, {o, yz, z, xyz}, {o, z, xz, xyz}, {o, xz, x, xyz}},
      {{o, x, xy, y, z, xz, xyz, yz}},
  }};
  if (shape > Shape::hexahedron) throw std::logic_error("a grid cannot be made of prisms or pyramids");
  return patterns[static_cast<int>(shape)];
}

}  // namespace tawara
