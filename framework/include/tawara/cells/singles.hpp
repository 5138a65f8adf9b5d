#pragma once

#include <cstdint>
#include <type_traits>

#include "tawara/cells/pack.hpp"
#include "tawara/support/kokkos.hpp"

/// For decisions about cells, written once for a `float` and for a register of them. Such code selects with
/// the conditional operator, and combines conditions with & and |.
namespace tawara::singles {

using Singles = float __attribute__((vector_size(sizeof(cell::Register))));
using Integers = std::int32_t __attribute__((vector_size(sizeof(cell::Register))));

template <class Real>
using IntegerOf = std::conditional_t<std::is_same_v<Real, float>, std::int32_t, Integers>;

template <class Integer>
using RealOf = std::conditional_t<std::is_same_v<Integer, std::int32_t>, float, Singles>;

template <class Number>
inline constexpr int width = std::is_arithmetic_v<Number> ? 1 : sizeof(Singles) / sizeof(float);

template <class To, class From>
KOKKOS_FORCEINLINE_FUNCTION To same_bits(From from) {
  To to;
  memcpy(&to, &from, sizeof to);
  return to;
}

// These are apart, since nvcc refuses a vector in a device's function even where it is discarded.
namespace detail {

template <class Real, class Stored>
TAWARA_ALWAYS_INLINE Real load_several(const Stored* from) {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias
  typedef Stored Several __attribute__((vector_size(width<Real> * sizeof(Stored))));
  Several several;
  memcpy(&several, from, sizeof several);
  return __builtin_convertvector(several, Real);
}

template <class Number, class Stored>
TAWARA_ALWAYS_INLINE void store_several(Number number, Stored* to) {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias
  typedef Stored Several __attribute__((vector_size(width<Number> * sizeof(Stored))));
  const Several several = __builtin_convertvector(number, Several);
  memcpy(to, &several, sizeof several);
}

}  // namespace detail

/// Converts to single precision.
template <class Real, class Stored>
KOKKOS_FORCEINLINE_FUNCTION Real load(const Stored* from) {
  if constexpr (width<Real> == 1) {
    return static_cast<float>(*from);
  } else {
    return detail::load_several<Real>(from);
  }
}

template <class Number, class Stored>
KOKKOS_FORCEINLINE_FUNCTION void store(Number number, Stored* to) {
  if constexpr (width<Number> == 1) {
    *to = static_cast<Stored>(number);
  } else {
    detail::store_several(number, to);
  }
}

KOKKOS_FORCEINLINE_FUNCTION bool any_of(bool condition) { return condition; }

TAWARA_ALWAYS_INLINE bool any_of(Integers conditions) {
#if defined(__AVX512F__) && !defined(__clang__)
  return __builtin_ia32_ptestmd512(conditions, conditions, 0xffff) != 0;
#elif defined(__AVX__) && !defined(__AVX512F__)
  return __builtin_ia32_movmskps256(reinterpret_cast<Singles>(conditions)) != 0;
#else
  std::int32_t any = 0;
  for (int i = 0; i < width<Integers>; ++i) any |= conditions[i];
  return any != 0;
#endif
}

template <class Number, class Other>
KOKKOS_FORCEINLINE_FUNCTION Number lesser(Number a, Other b) {
  return a < b ? a : b;
}

template <class Number, class Other>
KOKKOS_FORCEINLINE_FUNCTION Number greater(Number a, Other b) {
  return a > b ? a : b;
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real size_of(Real x) {
  return same_bits<Real>(same_bits<IntegerOf<Real>>(x) & 0x7fffffff);
}

/// Of the size: -127 for zero, and 128 for what is not finite.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION IntegerOf<Real> floor_log2(Real x) {
  return (same_bits<IntegerOf<Real>>(x) >> 23 & 0xff) - 127;
}

template <class Integer>
KOKKOS_FORCEINLINE_FUNCTION RealOf<Integer> power_of_two(Integer exponent) {
  return same_bits<RealOf<Integer>>((exponent + 127) << 23);
}

}  // namespace tawara::singles
