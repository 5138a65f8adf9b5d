#pragma once

#include <type_traits>

#ifdef __AVX512F__
#include <immintrin.h>
#endif

#include "tawara/cells/pack.hpp"

#include "linear/sliced_matrix.hpp"
#include "linear/sparse_product.hpp"

namespace tawara {

/// A host thread takes a whole slice in one SIMD register; a device thread takes one row.
inline constexpr int slice_rows = device_is_host ? cell::lanes : 32;
inline constexpr int items_per_slice = device_is_host ? 1 : slice_rows;

/// Equal slices share each value that is loaded, and their sums do not wait for one another.
inline constexpr int most_copies = device_is_host ? 8 : 1;

/// With values in single precision, each multiplies x's difference from the row's own x, and there is no
/// diagonal. Rounding then cannot upset the balance of a row, nor that between two rows.
template <class Value>
struct SliceKernel {
  static constexpr bool takes_differences = std::is_same_v<Value, float>;

  Array<const Slice> slices;
  Indices columns;
  Array<const std::int16_t> near_columns;
  Array<const Value> values;
  int rows = 0;
  int first_slice = 0;
  ConstVector x;
  Vector y;
  RowFinish finish;

  KOKKOS_FUNCTION void operator()(int item) const {
    if constexpr (device_is_host) {
      multiply_slice(slices(first_slice + item));
    } else {
      multiply_row(slices(first_slice + item / slice_rows), item % slice_rows);
    }
  }

  KOKKOS_FUNCTION void multiply_row(const Slice& slice, int lane) const {
    const int row = slice.first_row + lane;
    if (row >= rows) return;
    const double own = takes_differences ? x(row) : 0;
    double sum = 0;
    for (int term = 0; term < slice.terms; ++term) {
      const int at = term * slice_rows + lane;
      const int offset = slice.offset(columns.data(), near_columns.data(), slice_rows, term, lane);
      sum += values(slice.values + at) * (x(slice.first_row + offset) - own);
    }
    if (finish.scales.extent(0) > 0) sum *= finish.scales(row);
    y(row) = finish.factor * sum + (finish.addends.extent(0) > 0 ? finish.addends(row) : 0);
  }

  void multiply_slice(const Slice& slice) const {
    if (slice.kind == Slice::Columns::near) return multiply_scattered(slice, near_columns.data());
    if (slice.kind == Slice::Columns::far) return multiply_scattered(slice, columns.data());
    multiply_banded<most_copies>(slice);
  }

  template <int copies>
  TAWARA_ALWAYS_INLINE void multiply_banded(const Slice& slice) const {
    if constexpr (copies > 1) {
      if (slice.copies < copies) return multiply_banded<copies - 1>(slice);
    }
    const double* origin = x.data() + slice.first_row;
    const Value* value = values.data() + slice.values;
    cell::Pack own[copies], sums[copies];
    for (int k = 0; k < copies; ++k) {
      own[k] = own_values(slice.first_row + k * slice_rows);
      sums[k] = 0;
    }
    for (int term = 0; term < slice.terms; ++term, value += slice_rows) {
      const double* operands = origin + columns(slice.columns + term);
      const cell::Pack weights = widened(value);
      for (int k = 0; k < copies; ++k)
        sums[k] += weights * (cell::Pack::load(operands + k * slice_rows) - own[k]);
    }
    for (int k = 0; k < copies; ++k) store(slice.first_row + k * slice_rows, sums[k]);
  }

  template <class Offset>
  TAWARA_ALWAYS_INLINE void multiply_scattered(const Slice& slice, const Offset* all_offsets) const {
    const double* origin = x.data() + slice.first_row;
    const Offset* offsets = all_offsets + slice.columns;
    const Value* value = values.data() + slice.values;
    const cell::Pack own = own_values(slice.first_row);
    cell::Pack sum = 0;
    for (int term = 0; term < slice.terms; ++term, value += slice_rows, offsets += slice_rows) {
      fetch_ahead(value);
      fetch_ahead(offsets);
      sum += widened(value) * (gathered(origin, offsets) - own);
    }
    store(slice.first_row, sum);
  }

  /// Zeros, which the compiler drops, unless differences are taken.
  TAWARA_ALWAYS_INLINE cell::Pack own_values(int first) const {
    return takes_differences ? load(&x(first), rows - first) : 0;
  }

  TAWARA_ALWAYS_INLINE void store(int first, cell::Pack sum) const {
    const int filled = rows - first;
    if (finish.scales.extent(0) > 0) sum = sum * load(&finish.scales(first), filled);
    sum = finish.factor * sum + (finish.addends.extent(0) > 0 ? load(&finish.addends(first), filled) : 0);
    if (filled >= slice_rows) return sum.store(&y(first));
    for (int lane = 0; lane < filled; ++lane) y(first + lane) = sum.value[lane];
  }

  /// The processor's own prefetcher stops at the end of each page.
  template <class T>
  static TAWARA_ALWAYS_INLINE void fetch_ahead(const T* stream) {
    __builtin_prefetch(stream + 512);
  }

  static TAWARA_ALWAYS_INLINE cell::Pack load(const double* from, int filled) {
    if (filled >= slice_rows) return cell::Pack::load(from);
    cell::Pack pack = 0;
    for (int lane = 0; lane < filled; ++lane) pack.value[lane] = from[lane];
    return pack;
  }

  static TAWARA_ALWAYS_INLINE cell::Pack widened(const double* from) { return cell::Pack::load(from); }

#ifdef __AVX512F__
  // The masked forms, since GCC 12 warns of the others' undefined source.
  static TAWARA_ALWAYS_INLINE cell::Pack widened(const float* from) {
    return _mm512_maskz_cvtps_pd(0xff, _mm256_loadu_ps(from));
  }

  template <class Offset>
  static TAWARA_ALWAYS_INLINE cell::Pack gathered(const double* origin, const Offset* offsets) {
    __m256i at;
    if constexpr (sizeof(Offset) == 2) {
      at = _mm256_cvtepi16_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(offsets)));
    } else {
      at = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(offsets));
    }
    return _mm512_mask_i32gather_pd(_mm512_setzero_pd(), 0xff, at, origin, sizeof(double));
  }
#else
  static TAWARA_ALWAYS_INLINE cell::Pack widened(const float* from) {
    cell::Pack pack = 0;
    for (int lane = 0; lane < cell::lanes; ++lane) pack.value[lane] = from[lane];
    return pack;
  }

  template <class Offset>
  static TAWARA_ALWAYS_INLINE cell::Pack gathered(const double* origin, const Offset* offsets) {
    cell::Pack pack = 0;
    for (int lane = 0; lane < cell::lanes; ++lane) pack.value[lane] = origin[offsets[lane]];
    return pack;
  }
#endif
};

}  // namespace tawara
