#pragma once

#include <type_traits>

#include "lattice.hpp"

namespace tawara::mortar {

/// What a thread works on at once: a slice in one SIMD register on the host, and one row on a device.
using Lanes = std::conditional_t<device_is_host, cell::Pack, double>;
inline constexpr int lane_count = device_is_host ? slice_rows : 1;

template <class T = Lanes>
KOKKOS_FORCEINLINE_FUNCTION T load(const double* from) {
  if constexpr (std::is_same_v<T, double>) {
    return *from;
  } else {
    return T::load(from);
  }
}

template <class T>
KOKKOS_FORCEINLINE_FUNCTION void store(T values, double* to) {
  if constexpr (std::is_same_v<T, double>) {
    *to = values;
  } else {
    values.store(to);
  }
}

template <class Term>
struct TileSum {
  static constexpr int tile = device_is_host ? 128 * slice_rows : 1;

  Term term;
  int rows;

  KOKKOS_FUNCTION void operator()(int item, double& total) const {
    const int end = (item + 1) * tile < rows ? (item + 1) * tile : rows;
    Lanes sum = 0;
    for (int row = item * tile; row < end; row += lane_count) sum += term(row);
    double each[lane_count];
    store(sum, each);
    for (const double part : each) total += part;
  }
};

/// This rank's sum of `term(row)`, which gives the `Lanes` that start there. The rows fill whole slices.
template <class Term>
double sum_of_slices(const char* label, int rows, const Term& term) {
  using Sum = TileSum<Term>;
  return sum_over<double>(label, (rows + Sum::tile - 1) / Sum::tile, Sum{term, rows});
}

}  // namespace tawara::mortar
