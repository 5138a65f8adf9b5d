#pragma once

#include <cmath>

#include "tawara/cells/float_math.hpp"
#include "tawara/support/kokkos.hpp"

/// What a model's equations are written with. Each function takes a `double` or a pack.
namespace tawara::cell {

using std::abs;
using std::exp;
using std::log;

KOKKOS_FORCEINLINE_FUNCTION double sqrt(double x) {
  return std::sqrt(x < 0 && x > -detail::rounding_slack ? 0 : x);
}

KOKKOS_INLINE_FUNCTION double pow(double base, double exponent) {
  const bool is_rounding = base < 0 && base > -detail::rounding_slack && exponent != std::floor(exponent);
  return std::pow(is_rounding ? 0 : base, exponent);
}

KOKKOS_FORCEINLINE_FUNCTION bool all_of(bool condition) { return condition; }

KOKKOS_FORCEINLINE_FUNCTION double select(bool condition, double yes, double no) {
  return condition ? yes : no;
}
KOKKOS_FORCEINLINE_FUNCTION double min(double a, double b) { return b < a ? b : a; }
KOKKOS_FORCEINLINE_FUNCTION double max(double a, double b) { return b > a ? b : a; }

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T square(const T& x) {
  return x * x;
}

template <class T>
KOKKOS_FORCEINLINE_FUNCTION T cube(const T& x) {
  return x * x * x;
}

/// 1 / (1 + e^x)
template <class T>
KOKKOS_FORCEINLINE_FUNCTION T boltzmann(const T& x) {
  return 1 / (1 + exp(x));
}

/// x / (e^x - 1), which is 1 at 0. Constant-field currents are written with it to avoid their 0/0.
KOKKOS_INLINE_FUNCTION double bernoulli(double x) { return x == 0 ? 1 : x / std::expm1(x); }

}  // namespace tawara::cell
