#pragma once

#include "tawara/cells/pack.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara::mortar {

/// The rows of a block that are multiplied together: a SIMD register on the host and a warp on a device.
inline constexpr int slice_rows = device_is_host ? cell::lanes : 32;

constexpr int whole_slices(int rows) { return (rows + slice_rows - 1) / slice_rows * slice_rows; }

/// A place in a lattice, or its size.
struct Triple {
  int along[3];

  KOKKOS_FUNCTION int& operator[](int axis) { return along[axis]; }
  KOKKOS_FUNCTION int operator[](int axis) const { return along[axis]; }
};

inline Triple operator+(const Triple& a, const Triple& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline Triple operator*(int n, const Triple& a) { return {n * a[0], n * a[1], n * a[2]}; }

/// A box of nodes, elements or subdomains, numbered along x, then y, then z.
struct Lattice {
  Triple extent;  // 1 along the axes that it lacks

  static Lattice cube(int side, int dimension) {
    return {{side, dimension > 1 ? side : 1, dimension > 2 ? side : 1}};
  }

  KOKKOS_FUNCTION int size() const { return extent[0] * extent[1] * extent[2]; }
  KOKKOS_FUNCTION int index(const Triple& at) const {
    return (at[2] * extent[1] + at[1]) * extent[0] + at[0];
  }

  Triple at(int index) const {
    const int row = index / extent[0];
    return {index % extent[0], row % extent[1], row / extent[1]};
  }

  bool contains(const Triple& place) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (place[axis] < 0 || place[axis] >= extent[axis]) return false;
    }
    return true;
  }
};

/// Calls `use(coarse node, weight)` for the coarse basis functions that do not vanish at a fine node.
/// A coarse element has been halved `halvings` times.
#if defined(__NVCC__)
#pragma nv_exec_check_disable  // on the host, `use` may be the host's alone
#endif
template <class Use>
KOKKOS_FORCEINLINE_FUNCTION void each_parent(const Lattice& coarse, int halvings, const Triple& fine,
                                             const Use& use) {
  const int ratio = 1 << halvings;
  const double step = 1.0 / ratio;
  const Triple low{fine[0] >> halvings, fine[1] >> halvings, fine[2] >> halvings};
  const Triple past{fine[0] & (ratio - 1), fine[1] & (ratio - 1), fine[2] & (ratio - 1)};
  const auto weight = [&](int axis, int upper) { return step * (upper ? past[axis] : ratio - past[axis]); };
  for (int z = 0; z <= (past[2] > 0 ? 1 : 0); ++z) {
    for (int y = 0; y <= (past[1] > 0 ? 1 : 0); ++y) {
      for (int x = 0; x <= (past[0] > 0 ? 1 : 0); ++x)
        use(coarse.index({low[0] + x, low[1] + y, low[2] + z}), weight(0, x) * weight(1, y) * weight(2, z));
    }
  }
}

/// The coarse values, interpolated at a fine node.
KOKKOS_FORCEINLINE_FUNCTION double interpolate(const Lattice& coarse, int halvings, const Triple& fine,
                                               const double* values) {
  double sum = 0;
  each_parent(coarse, halvings, fine, [&](int node, double weight) { sum += weight * values[node]; });
  return sum;
}

}  // namespace tawara::mortar
