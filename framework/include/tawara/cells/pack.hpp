#pragma once

#include <cstring>

#define TAWARA_ALWAYS_INLINE inline __attribute__((always_inline))

namespace tawara::cell {

#if defined(__AVX512F__)
inline constexpr int lanes = 8;
#elif defined(__AVX__)
inline constexpr int lanes = 4;
#else
inline constexpr int lanes = 2;
#endif

using Register = double __attribute__((vector_size(8 * lanes)));

/// The result of comparing packs: all bits set in the lanes where it holds. Combine masks with & and |.
using Mask = decltype(Register() < Register());

/// One number of each of several cells, in one SIMD register, with the arithmetic of a `double`.
struct Pack {
  Register value;

  Pack() = default;
  TAWARA_ALWAYS_INLINE Pack(Register each) : value(each) {}
  TAWARA_ALWAYS_INLINE Pack(double all) : value(all - Register()) {}

  static TAWARA_ALWAYS_INLINE Pack load(const double* from) {
    Pack pack;
    std::memcpy(&pack.value, from, sizeof pack.value);
    return pack;
  }

  TAWARA_ALWAYS_INLINE void store(double* to) const { std::memcpy(to, &value, sizeof value); }
};

TAWARA_ALWAYS_INLINE Pack operator-(Pack a) { return -a.value; }
TAWARA_ALWAYS_INLINE Pack operator+(Pack a, Pack b) { return a.value + b.value; }
TAWARA_ALWAYS_INLINE Pack operator-(Pack a, Pack b) { return a.value - b.value; }
TAWARA_ALWAYS_INLINE Pack operator*(Pack a, Pack b) { return a.value * b.value; }
TAWARA_ALWAYS_INLINE Pack operator/(Pack a, Pack b) { return a.value / b.value; }
TAWARA_ALWAYS_INLINE Pack& operator+=(Pack& a, Pack b) { return a = a + b; }
TAWARA_ALWAYS_INLINE Mask operator<(Pack a, Pack b) { return a.value < b.value; }
TAWARA_ALWAYS_INLINE Mask operator>(Pack a, Pack b) { return a.value > b.value; }
TAWARA_ALWAYS_INLINE Mask operator<=(Pack a, Pack b) { return a.value <= b.value; }
TAWARA_ALWAYS_INLINE Mask operator>=(Pack a, Pack b) { return a.value >= b.value; }
TAWARA_ALWAYS_INLINE Mask operator==(Pack a, Pack b) { return a.value == b.value; }
TAWARA_ALWAYS_INLINE Mask operator!=(Pack a, Pack b) { return a.value != b.value; }

/// The conditional operator, lane by lane.
TAWARA_ALWAYS_INLINE Pack select(Mask condition, Pack yes, Pack no) {
  return condition ? yes.value : no.value;
}

TAWARA_ALWAYS_INLINE bool all_of(Mask mask) {
#if defined(__AVX512DQ__)
  using Signs = long long __attribute__((vector_size(sizeof(Register))));
  return __builtin_ia32_cvtq2mask512(reinterpret_cast<Signs>(mask)) == 0xff;
#elif defined(__AVX__) && !defined(__AVX512F__)
  return __builtin_ia32_movmskpd256(reinterpret_cast<Register>(mask)) == 0xf;
#else
  auto all = mask[0];
  for (int i = 1; i < lanes; ++i) all &= mask[i];
  return all != 0;
#endif
}

}  // namespace tawara::cell
