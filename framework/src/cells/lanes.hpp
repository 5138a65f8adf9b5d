#pragma once

#include "tawara/cells/pack.hpp"

#if defined(__AVX512F__)
#include <immintrin.h>
#endif

namespace tawara::cell {

/// The places of a pack's cells in an array of one number each, if they follow one another. A FloatPack has
/// two halves.
struct InARow {
  int first;

  TAWARA_ALWAYS_INLINE Pack load(const double* from, int half = 0) const {
    return Pack::load(from + first + half * lanes);
  }

  template <class Real>
  TAWARA_ALWAYS_INLINE void store(Pack pack, Real* to, int half = 0) const {
    for (int i = 0; i < lanes; ++i) to[first + half * lanes + i] = static_cast<Real>(pack.value[i]);
  }
};

/// The same if they do not. Spare lanes repeat the first, and so behave as a real cell does.
struct Listed {
  const int* places;

  TAWARA_ALWAYS_INLINE Pack load(const double* from, int half = 0) const {
    Pack pack = 0;
    for (int i = 0; i < lanes; ++i) pack.value[i] = from[places[half * lanes + i]];
    return pack;
  }

  template <class Real>
  TAWARA_ALWAYS_INLINE void store(Pack pack, Real* to, int half = 0) const {
    for (int i = 0; i < lanes; ++i) to[places[half * lanes + i]] = static_cast<Real>(pack.value[i]);
  }
};

/// Cells from several blocks, in rising order, which wait until there are enough to fill a pack.
template <int width>
struct LaneQueue {
  int size = 0;
  int cells[width];

  void fill_spare_lanes() {
    for (int lane = size; lane < width; ++lane) cells[lane] = cells[0];
  }
};

/// Blocks of cells, each of which has a pack for each of so many rows.
template <class P>
struct Blocks {
  P* packs;
  int rows;

  P* of(int cell) const { return packs + static_cast<std::ptrdiff_t>(cell / P::width) * rows; }

  /// Copies all the rows of a cell for each lane.
  void fetch(const int* cells, P* __restrict to) const {
#if defined(__AVX512F__)
    // One permutation moves all the cells that share a block.
    for (int lane = 0; lane < P::width;) {
      const Run run = run_from(cells, lane, P::width);
      const P* home = of(cells[lane]);
      const unsigned mask = (1U << run.end) - (1U << lane);
      for (int row = 0; row < rows; ++row) to[row] = merged(to[row], mask, lane_numbers(cells), home[row]);
      lane = run.end;
    }
#else
    const typename P::Real* homes[P::width];
    for (int lane = 0; lane < P::width; ++lane) homes[lane] = home_of(cells[lane]);
    for (int row = 0; row < rows; ++row) {
      P gathered = 0;
      for (int lane = 0; lane < P::width; ++lane) gathered.value[lane] = homes[lane][row * P::width];
      to[row] = gathered;
    }
#endif
  }

  /// Returns the first rows of the cells in the first lanes.
  void put_back(const P* __restrict from, int row_count, const int* cells, int size) const {
#if defined(__AVX512F__)
    for (int lane = 0; lane < size;) {
      const Run run = run_from(cells, lane, size);
      const __m512i sources = spread(run.homes, lane);
      P* home = of(cells[lane]);
      for (int row = 0; row < row_count; ++row) home[row] = merged(home[row], run.homes, sources, from[row]);
      lane = run.end;
    }
#else
    for (int lane = 0; lane < size; ++lane) {
      auto* home = home_of(cells[lane]);
      for (int row = 0; row < row_count; ++row) home[row * P::width] = from[row].value[lane];
    }
#endif
  }

 private:
#if defined(__AVX512F__)
  static constexpr bool is_double = P::width == lanes;

  struct Run {
    int end;
    unsigned homes;  // the lanes that the cells have in their block
  };

  /// The lanes from one on whose cells share its block.
  static TAWARA_ALWAYS_INLINE Run run_from(const int* cells, int lane, int size) {
    const __m512i all = _mm512_maskz_loadu_epi32((1U << P::width) - 1, cells);
    const unsigned alike = _mm512_cmplt_epu32_mask(_mm512_xor_si512(all, _mm512_set1_epi32(cells[lane])),
                                                   _mm512_set1_epi32(P::width));
    Run run{lane + __builtin_ctz(~(alike & ((1U << size) - 1)) >> lane), 0};
    for (; lane < run.end; ++lane) run.homes |= 1U << (cells[lane] & (P::width - 1));
    return run;
  }

  static TAWARA_ALWAYS_INLINE __m512i lane_numbers(const int* cells) {
    if constexpr (is_double)
      return _mm512_maskz_cvtepi32_epi64(0xff, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(cells)));
    return _mm512_loadu_si512(cells);
  }

  /// Rising numbers in the lanes of a mask.
  static TAWARA_ALWAYS_INLINE __m512i spread(unsigned mask, int first) {
    static constexpr int numbers[32] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const __m512i rising = lane_numbers(numbers + first);
    return is_double ? _mm512_maskz_expand_epi64(mask, rising) : _mm512_maskz_expand_epi32(mask, rising);
  }

  static TAWARA_ALWAYS_INLINE P merged(P kept, unsigned mask, __m512i sources, P from) {
    if constexpr (is_double) {
      return _mm512_mask_permutexvar_pd(kept.value, mask, sources, from.value);
    } else {
      return _mm512_mask_permutexvar_ps(kept.value, mask, sources, from.value);
    }
  }
#else
  typename P::Real* home_of(int cell) const {
    return reinterpret_cast<typename P::Real*>(of(cell)) + cell % P::width;
  }
#endif
};

}  // namespace tawara::cell
