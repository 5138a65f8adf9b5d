#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tawara/linear/sparse_matrix.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara {

/// A few consecutive rows that are multiplied together. Each term has one value for each of them, which is
/// zero where a row lacks the term.
struct Slice {
  /// How the columns are stored, each as its distance from the slice's first row.
  enum class Columns : std::uint8_t {
    banded,  // each term's are consecutive, as on a box, and only the first is stored
    near,    // all, in 16 bits
    far      // all, in 32 bits
  };

  std::size_t columns;  // where its columns start
  std::size_t values;   // where its values start
  int first_row;
  int terms;
  Columns kind;
  std::uint8_t copies = 1;  // it also stands for the slices after it, if they are banded just as it is

  /// How far from the first row a term of one of the rows reads.
  KOKKOS_FUNCTION int offset(const int* all, const std::int16_t* all_near, int height, int term,
                             int lane) const {
    if (kind == Columns::banded) return all[columns + term] + lane;
    const std::size_t at = columns + term * height + lane;
    return kind == Columns::near ? all_near[at] : all[at];
  }
};

/// The sliced ELLPACK format. Banded slices with equal values share them, so a uniform box stays in cache.
struct SlicedMatrix {
  std::vector<Slice> slices;
  int inner_slices = 0;  // so many come first, and read no ghost
  std::vector<int> columns;
  std::vector<std::int16_t> near_columns;
  std::vector<double> values;
};

/// Entries that are in the order of their column ids stay so, and no bit of a product depends on the slicing.
SlicedMatrix slice(const SparseMatrix& matrix, int slice_rows, int most_copies);

}  // namespace tawara
