#pragma once

#include <cstdint>

#include "tawara/cells/state_array.hpp"

#if defined(__AVX512F__)
#include <immintrin.h>
#endif

namespace tawara::cell {

/// Cells from several blocks of a state array, which wait until there are enough to fill a pack.
class LaneQueue {
 public:
  int size() const { return size_; }
  bool is_full() const { return size_ == lanes; }

  /// Spare lanes repeat the first, once the rows have been fetched.
  int cell(int lane) const { return static_cast<int>(cells_[lane]); }

  /// In rising order.
  void push(int cell) { cells_[size_++] = cell; }
  void clear() { size_ = 0; }

  void fetch(const StateArray& own, Pack* __restrict rows) {
    for (int lane = size_; lane < lanes; ++lane) cells_[lane] = cells_[0];
    const int row_count = own.rows();
#if defined(__AVX512F__)
    // One permutation moves all the cells that share a block.
    const __m512i cells = _mm512_loadu_si512(cells_), blocks = cells >> 3;
    for (unsigned waiting = 0xff; waiting != 0;) {
      const auto block = cells_[__builtin_ctz(waiting)] / lanes;
      const __mmask8 from_here = _mm512_cmpeq_epi64_mask(blocks, _mm512_set1_epi64(block));
      const Pack* home = own.packs(static_cast<int>(block));
      for (int row = 0; row < row_count; ++row)
        rows[row] = _mm512_mask_permutexvar_pd(rows[row].value, from_here, cells, home[row].value);
      waiting &= ~from_here;
    }
#else
    const double* homes[lanes];
    for (int lane = 0; lane < lanes; ++lane) homes[lane] = &own(cell(lane), 0);
    for (int row = 0; row < row_count; ++row) {
      Pack gathered;
      for (int lane = 0; lane < lanes; ++lane) gathered.value[lane] = homes[lane][row * lanes];
      rows[row] = gathered;
    }
#endif
  }

  void put_back(const Pack* __restrict rows, int row_count, const StateArray& own) const {
#if defined(__AVX512F__)
    for (int lane = 0; lane < size_;) {
      const int block = cell(lane) / lanes, first = lane;
      unsigned to_here = 0;
      for (; lane < size_ && cell(lane) / lanes == block; ++lane) to_here |= 1U << cell(lane) % lanes;
      const __m512i sources =
          _mm512_maskz_expand_epi64(to_here, _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0) + first);
      Pack* home = own.packs(block);
      for (int row = 0; row < row_count; ++row)
        home[row] = _mm512_mask_permutexvar_pd(home[row].value, to_here, sources, rows[row].value);
    }
#else
    double* homes[lanes];
    for (int lane = 0; lane < lanes; ++lane) homes[lane] = &own(cell(lane), 0);
    for (int row = 0; row < row_count; ++row) {
      for (int lane = 0; lane < lanes; ++lane) homes[lane][row * lanes] = rows[row].value[lane];
    }
#endif
  }

 private:
  std::int64_t cells_[lanes] = {};
  int size_ = 0;
};

}  // namespace tawara::cell
