#pragma once

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/support/hash.hpp"

namespace tawara::test {

/// Makes a box of tetrahedra irregular. Each node moves at random by up to a fifth of the spacing, along the
/// walls if it is on any.
inline void jumble(MeshData& mesh) {
  const Grid grid = mesh.grid.value();
  mesh.expand_grid();
  const Vec3 low = grid.origin + 0.5 * grid.spacing, high = grid.position(grid.cells) - 0.5 * grid.spacing;
  for (int node = 0; node < count(mesh.nodes); ++node) {
    for (int axis = 0; axis < 3; ++axis) {
      double& x = mesh.nodes[node][axis];
      if (x > low[axis] && x < high[axis])
        x += 0.4 * grid.spacing[axis] * (random_fraction(axis, node) - 0.5);
    }
  }
}

}  // namespace tawara::test
