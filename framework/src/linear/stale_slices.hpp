#pragma once

#include <cstdint>

#include "tawara/support/kokkos.hpp"

#include "linear/sliced_matrix.hpp"

namespace tawara {

/// Finds the slices of a matrix that read an entry of x which has changed since the round before.
class StaleSlices {
 public:
  /// A slice is marked with the number of the round, so that nothing need be cleared. When the numbers come
  /// round again, a slice is multiplied once for nothing.
  using Round = std::uint32_t;

  struct Marks {
    const Round* of_slices;
    Round round;
    bool all;

    KOKKOS_FUNCTION bool is_stale(int slice) const { return all || of_slices[slice] == round; }
  };

  /// The pattern needs no values. The columns from `rows` on are ghosts.
  StaleSlices(const SlicedMatrix& pattern, int height, int rows, int columns);

  Marks begin_round(bool all_are_stale);
  void look_at_owned(const ConstVector& x) const;
  void look_at_ghosts(const ConstVector& x) const;

 private:
  int rows_;
  Round round_ = 0;
  Vector seen_;
  Array<Round> marks_;

  // For each group of owned columns and then of ghosts, the slices that read it.
  Indices reader_starts_;
  Indices readers_;
};

}  // namespace tawara
