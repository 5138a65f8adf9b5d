#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "tawara/support/kokkos.hpp"

namespace tawara::cell {

/// While it lives, this thread takes numbers below 2e-308 as zero. A gate that decays to such a number would
/// otherwise make each operation on its pack many times slower.
class FlushDenormals {
 public:
  FlushDenormals() : before_(control()) { set_control(before_ | flush_bits); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { set_control(before_); }

 private:
#if defined(__SSE2__)
  static constexpr std::uint64_t flush_bits = 0x8040;
  static std::uint64_t control() { return __builtin_ia32_stmxcsr(); }
  static void set_control(std::uint64_t bits) { __builtin_ia32_ldmxcsr(static_cast<unsigned>(bits)); }
#else
  static constexpr std::uint64_t flush_bits = 0;
  static std::uint64_t control() { return 0; }
  static void set_control(std::uint64_t /*bits*/) {}
#endif

  std::uint64_t before_;
};

/// Calls `work(first, last)` for stretches of cells that fit the cache, on the host's threads.
template <class Work>
void for_each_tile(int cells, const Work& work) {
  using Host = Kokkos::DefaultHostExecutionSpace;
  // Smaller tiles share out more evenly, and larger ones leave fewer packs part empty.
  const int tile_cells = Host().concurrency() > 1 ? 1024 : 4096;
  const auto one_tile = [&](int tile) {
    const FlushDenormals flush;
    work(tile * tile_cells, std::min(cells, (tile + 1) * tile_cells));
  };
  if (cells <= tile_cells) return one_tile(0);
  for_each_uneven<Host>("tawara::cell tiles", (cells + tile_cells - 1) / tile_cells, 1, one_tile);
}

/// Room that this thread may use until it next asks.
template <class T>
T* thread_work(int size) {
  thread_local std::vector<T> work;
  if (count(work) < size) work.resize(size);
  return work.data();
}

}  // namespace tawara::cell
