#pragma once

#include <type_traits>

#include "tawara/cells/model_form.hpp"

#if defined(__CUDACC__)
#define TAWARA_UNROLL
#else
#define TAWARA_UNROLL _Pragma("GCC unroll 128")
#endif

namespace tawara::cell {

/// Rows of values at evenly spaced arguments, read by linear interpolation.
/// A lookup returns false if an argument is outside the table, or NaN; that argument's values are then wrong.
///
/// Kernels hold tables, and nvcc refuses one whose type so much as names a pack.
template <class Number>
struct BasicTable {
  using Real = Number;
  using P = PackOf<Real>;
  using Condition = typename P::Condition;

  const Real* values;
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
  TAWARA_ALWAYS_INLINE bool look_up_one(P x, P& value) const {
    Integers index;
    P share;
    const Condition inside = locate(x, index, share);
    value = between(across(values, index, Lanes()), across(values + 1, index, Lanes()), share);
    return all_of(inside);
  }

  /// For a table whose columns fill whole packs. Each cell's row is read a register at a time, and square
  /// blocks are then transposed to give a register per column. That needs no gather instruction.
  TAWARA_ALWAYS_INLINE bool look_up(P x, P* row) const {
    const Real* below[P::width];
    P share;
    const Condition inside = locate(x, columns, below, share);
    read_rows(below, share.value, row);
    return all_of(inside);
  }

  /// Where a pack's arguments fall. A kernel that does little besides its lookups is faster if it finds the
  /// places of many packs first: single lanes then come from memory, and no lookup waits for its place.
  struct Places {
    int offset[P::width];
    Real share[P::width];
    bool are_inside;
  };

  TAWARA_ALWAYS_INLINE void find(P x, Places& places) const {
    Integers index;
    P share;
    places.are_inside = all_of(locate(x, index, share));
    index *= columns;
    std::memcpy(places.offset, &index, sizeof index);
    share.store(places.share);
  }

  TAWARA_ALWAYS_INLINE void look_up(const Places& places, P* row) const {
    const Real* below[P::width];
    for (int i = 0; i < P::width; ++i) below[i] = values + places.offset[i];
    read_rows(below, places.share, row);
  }

  /// As `look_up`, but only for the first columns, and cheaper if all the lanes fall between the same two
  /// rows, as they do in tissue at rest.
  template <int used>
  TAWARA_ALWAYS_INLINE bool look_up_first(P x, P* row) const {
    constexpr int padded = (used + P::width - 1) / P::width * P::width;
    Integers index;
    P share;
    const bool are_inside = all_of(locate(x, index, share));
    const P whole = __builtin_convertvector(index, decltype(P::value));
    if (all_of(whole == whole.value[0])) {
      const Real* below = values + index[0] * padded;
      TAWARA_UNROLL
      for (int k = 0; k < used; ++k)
        row[k] = between(everywhere(below[k]), everywhere(below[padded + k]), share);
      return are_inside;
    }
    Places places;
    index *= padded;
    std::memcpy(places.offset, &index, sizeof index);
    share.store(places.share);
    asm("" : "+m"(places));  // single lanes come faster from memory than from a register
    TAWARA_UNROLL
    for (int column = 0; column < padded; column += P::width) {
      P block[P::width];
      TAWARA_UNROLL
      for (int i = 0; i < P::width; ++i) {
        const Real* below = values + places.offset[i] + column;
        block[i] = between(P::load(below), P::load(below + padded), places.share[i]);
      }
      transpose<1>(block, Lanes());
      TAWARA_UNROLL
      for (int i = 0; i < P::width; ++i) {
        if (column + i < used) row[column + i] = block[i];
      }
    }
    return are_inside;
  }

  TAWARA_ALWAYS_INLINE Condition covers_each(P x) const {
    const P place = (x - low) * rows_per_unit;
    return (place >= 0) & (place < intervals);
  }

 private:
  /// Keeps the compiler from subtracting single numbers first, which takes more instructions.
  static TAWARA_ALWAYS_INLINE P everywhere(Real number) {
    P pack = number;
#if defined(__AVX__)
    asm("" : "+v"(pack.value));
#endif
    return pack;
  }

  static TAWARA_ALWAYS_INLINE P between(P first, P second, P share) {
    return first + share * (second - first);
  }

  using Lanes = std::make_integer_sequence<int, P::width>;
  using HalfOfIntegers = int __attribute__((vector_size(sizeof(Register) / 2)));
  using Integers = std::conditional_t<P::width == lanes, HalfOfIntegers, FloatMask>;

  TAWARA_ALWAYS_INLINE Condition locate(P x, Integers& index, P& share) const {
    const Condition inside = covers_each(x);
    const P place = select(inside, (x - low) * rows_per_unit, 0);
    index = __builtin_convertvector(place.value, Integers);
    share = place - __builtin_convertvector(index, decltype(P::value));
    return inside;
  }

  TAWARA_ALWAYS_INLINE Condition locate(P x, int width, const Real** below, P& share) const {
    Integers index;
    const Condition inside = locate(x, index, share);
    for (int i = 0; i < P::width; ++i) below[i] = values + static_cast<std::ptrdiff_t>(index[i]) * width;
    return inside;
  }

  template <class Shares>
  TAWARA_ALWAYS_INLINE void read_rows(const Real* const* below, const Shares& share, P* row) const {
    const int width = columns;
    for (int column = 0; column < width; column += P::width) {
      P block[P::width];
      for (int i = 0; i < P::width; ++i) {
        const P first = P::load(below[i] + column), second = P::load(below[i] + width + column);
        block[i] = between(first, second, share[i]);
      }
      transpose<1>(block, Lanes());
      for (int i = 0; i < P::width; ++i) row[column + i] = block[i];
    }
  }

  template <int... i>
  static TAWARA_ALWAYS_INLINE P across(const Real* from, Integers index,
                                       std::integer_sequence<int, i...> /*indices*/) {
    // Before AVX-512, gather instructions are slower than single loads on many processors.
#if defined(__AVX512F__) && !defined(__clang__)
    if constexpr (P::width == lanes)
      return __builtin_ia32_gathersiv8df(Register(), from, index, -1, sizeof(Real));
    else
      return __builtin_ia32_gathersiv16sf(FloatRegister(), from, index, -1, sizeof(Real));
#else
    return decltype(P::value){from[index[i]]...};
#endif
  }

  /// Swaps the off-diagonal sub-blocks of this width, and then those twice as wide.
  template <int width, int... i>
  static TAWARA_ALWAYS_INLINE void transpose(P* block, std::integer_sequence<int, i...> indices) {
    TAWARA_UNROLL
    for (int pair = 0; pair < P::width / 2; ++pair) {
      const int top = pair / width * 2 * width + pair % width;
      const auto a = block[top].value, b = block[top + width].value;
      block[top] =
          detail::shuffled<typename P::Lanes, ((i & width) != 0 ? P::width + i - width : i)...>(a, b);
      block[top + width] =
          detail::shuffled<typename P::Lanes, ((i & width) != 0 ? P::width + i : i + width)...>(a, b);
    }
    if constexpr (2 * width < P::width) transpose<2 * width>(block, indices);
  }
};

template <class P>
using TableOf = BasicTable<typename P::Real>;

using Table = TableOf<Pack>;
using FloatTable = TableOf<FloatPack>;

}  // namespace tawara::cell
