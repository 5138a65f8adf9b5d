#pragma once

#include "blocks.hpp"
#include "lanes.hpp"

namespace tawara::mortar {

/// y = B x, summing x . y, for stencils that reach along so many axes; along none, B is diagonal.
///
/// A neighbor beyond the subdomain has the weight zero, so rows on its sides need no care.
template <int axes>
struct BlockProduct {
  static constexpr int reach_x = axes > 0 ? 1 : 0, reach_y = axes > 1 ? 1 : 0, reach_z = axes > 2 ? 1 : 0;
  static constexpr int terms = (2 * reach_x + 1) * (2 * reach_y + 1) * (2 * reach_z + 1);

  Array<const Slice> slices;
  ConstVector weights;
  int first_row;
  ConstVector x;
  Vector y;

  double run() const { return sum_of_slices("mortar::blocks", count(slices) * slice_rows, *this); }

  KOKKOS_FORCEINLINE_FUNCTION Lanes operator()(int row) const {
    const Slice slice = slices(static_cast<unsigned>(row) / slice_rows);
    const double* weight = weights.data() + static_cast<std::size_t>(slice.pattern) * terms * slice_rows +
                           (device_is_host ? 0 : row % slice_rows);
    const double* center = x.data() + first_row + row;
    Lanes sum = 0;
    for (int dz = -reach_z; dz <= reach_z; ++dz) {
      for (int dy = -reach_y; dy <= reach_y; ++dy) {
        for (int dx = -reach_x; dx <= reach_x; ++dx, weight += slice_rows)
          sum += load(weight) * load(center + dz * slice.plane + dy * slice.row + dx);
      }
    }
    store(sum, y.data() + first_row + row);
    return sum * load(center);
  }
};

}  // namespace tawara::mortar
