#pragma once

#include "tawara/cells/model_form.hpp"

namespace tawara::cell {

/// Rows of values at evenly spaced arguments, read by linear interpolation.
/// A lookup returns false if an argument is outside the table, or NaN; that argument's values are then wrong.
struct Table {
  const double* values;
  double low;
  double rows_per_unit;
  int intervals;  // none, if the equations are always to be used
  int columns;

  KOKKOS_FUNCTION bool covers(double x) const {
    const double place = (x - low) * rows_per_unit;
    return place >= 0 && place < intervals;
  }

  KOKKOS_FUNCTION bool look_up(double x, double* row) const {
    if (!covers(x)) return false;
    const double place = (x - low) * rows_per_unit;
    const int index = static_cast<int>(place);
    const double* below = values + static_cast<std::ptrdiff_t>(index) * columns;
    for (int k = 0; k < columns; ++k) row[k] = below[k] + (place - index) * (below[columns + k] - below[k]);
    return true;
  }

  /// For a table of one column.
  TAWARA_ALWAYS_INLINE bool look_up_one(Pack x, Pack& value) const {
    const double* below[lanes];
    Pack share;
    const Mask inside = locate(x, 1, below, share);
    const Pack first = across(below, 0, Lanes()), second = across(below, 1, Lanes());
    value = first + share * (second - first);
    return all_of(inside);
  }

  /// For a table whose columns fill whole packs. Each cell's row is read a register at a time, and square
  /// blocks are then transposed to give a register per column. That needs no gather instruction.
  TAWARA_ALWAYS_INLINE bool look_up(Pack x, Pack* row) const {
    const double* below[lanes];
    Pack share;
    const Mask inside = locate(x, columns, below, share);
    read_rows(below, share.value, row);
    return all_of(inside);
  }

  /// Where a pack's arguments fall. A kernel that does little besides its lookups is faster if it finds the
  /// places of many packs first: single lanes then come from memory, and no lookup waits for its place.
  struct Places {
    int offset[lanes];
    double share[lanes];
    bool are_inside;
  };

  TAWARA_ALWAYS_INLINE void find(Pack x, Places& places) const {
    Integers index;
    Pack share;
    places.are_inside = all_of(locate(x, index, share));
    index *= columns;
    std::memcpy(places.offset, &index, sizeof index);
    share.store(places.share);
  }

  TAWARA_ALWAYS_INLINE void look_up(const Places& places, Pack* row) const {
    const double* below[lanes];
    for (int i = 0; i < lanes; ++i) below[i] = values + places.offset[i];
    read_rows(below, places.share, row);
  }

 private:
  using Lanes = std::make_integer_sequence<int, lanes>;
  using Integers = int __attribute__((vector_size(sizeof(Register) / 2)));

  TAWARA_ALWAYS_INLINE Mask locate(Pack x, Integers& index, Pack& share) const {
    const Pack unchecked = (x - low) * rows_per_unit;
    const Mask inside = (unchecked >= 0) & (unchecked < intervals);
    const Pack place = select(inside, unchecked, 0);
    index = __builtin_convertvector(place.value, Integers);
    share = place - __builtin_convertvector(index, Register);
    return inside;
  }

  TAWARA_ALWAYS_INLINE Mask locate(Pack x, int width, const double** below, Pack& share) const {
    Integers index;
    const Mask inside = locate(x, index, share);
    for (int i = 0; i < lanes; ++i) below[i] = values + static_cast<std::ptrdiff_t>(index[i]) * width;
    return inside;
  }

  template <class Shares>
  TAWARA_ALWAYS_INLINE void read_rows(const double* const* below, const Shares& share, Pack* row) const {
    const int width = columns;
    for (int column = 0; column < width; column += lanes) {
      Pack block[lanes];
      for (int i = 0; i < lanes; ++i) {
        const Pack first = Pack::load(below[i] + column), second = Pack::load(below[i] + width + column);
        block[i] = first + share[i] * (second - first);
      }
      transpose<1>(block, Lanes());
      for (int i = 0; i < lanes; ++i) row[column + i] = block[i];
    }
  }

  template <int... i>
  static TAWARA_ALWAYS_INLINE Register across(const double* const* rows, int column,
                                              std::integer_sequence<int, i...> /*indices*/) {
    return Register{rows[i][column]...};
  }

  /// Swaps the off-diagonal sub-blocks of this width, and then those twice as wide.
  template <int width, int... i>
  static TAWARA_ALWAYS_INLINE void transpose(Pack* block, std::integer_sequence<int, i...> indices) {
    for (int pair = 0; pair < lanes / 2; ++pair) {
      const int top = pair / width * 2 * width + pair % width;
      const Register a = block[top].value, b = block[top + width].value;
      block[top] = __builtin_shufflevector(a, b, ((i & width) != 0 ? lanes + i - width : i)...);
      block[top + width] = __builtin_shufflevector(a, b, ((i & width) != 0 ? lanes + i : i + width)...);
    }
    if constexpr (2 * width < lanes) transpose<2 * width>(block, indices);
  }
};

}  // namespace tawara::cell
