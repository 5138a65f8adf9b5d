#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "tawara/cells/pack.hpp"

// exp and log are short polynomials, good to 1e-13. With those of xsimd, which are good to the last bit, the
// kernel of ten Tusscher and Panfilov 2006 measured about 1.5 times slower.

namespace tawara::cell {
namespace detail {

/// Rounding can leave a gate or a probability this far below zero, where roots and powers take it as zero.
inline constexpr double rounding_slack = 1e-9;

inline constexpr double ln2 = 0.693147180559945309417;

/// Adding this leaves a small integer in the low bits of a double.
inline constexpr double integer_shift = 0x1.8p52;

inline constexpr std::uint64_t one_bits = 0x3ff0000000000000;
inline constexpr std::uint64_t root_half_bits = 0x3fe6a09e667f3bcd;
inline constexpr std::uint64_t mantissa_bits = 0x000fffffffffffff;

/// For each sixteenth from 1 to 2.
struct LogTable {
  double inverse[16] = {};
  double log[16] = {};

  constexpr LogTable() {
    for (int k = 0; k < 16; ++k) {
      inverse[k] = 16.0 / (16 + k);
      const double s = (1 - inverse[k]) / (1 + inverse[k]);
      for (int term = 20; term >= 0; --term) log[k] = log[k] * s * s + 2 * s / (2 * term + 1);
    }
  }
};

inline constexpr LogTable log_table;

using Bits = std::uint64_t __attribute__((vector_size(sizeof(Register))));
using FloatBits = std::uint32_t __attribute__((vector_size(sizeof(Register))));

/// Changes each lane as an unsigned integer of its own width.
template <class Real, class Change>
TAWARA_ALWAYS_INLINE PackOf<Real> with_bits(PackOf<Real> x, const Change& change) {
  using Unsigned = std::conditional_t<std::is_same_v<Real, float>, FloatBits, Bits>;
  const Unsigned bits = change(reinterpret_cast<Unsigned>(x.value));
  return reinterpret_cast<typename PackOf<Real>::Lanes>(bits);
}

}  // namespace detail

template <class Function>
TAWARA_ALWAYS_INLINE Pack lane_by_lane(Pack x, const Function& function) {
  for (int i = 0; i < lanes; ++i) x.value[i] = function(x.value[i]);
  return x;
}

/// These return the first argument if it is NaN.
TAWARA_ALWAYS_INLINE Pack min(Pack a, Pack b) { return select(b < a, b, a); }
TAWARA_ALWAYS_INLINE Pack max(Pack a, Pack b) { return select(b > a, b, a); }

TAWARA_ALWAYS_INLINE Pack abs(Pack x) { return max(x, -x); }

TAWARA_ALWAYS_INLINE Pack sqrt(Pack x) {
  return lane_by_lane(select(x > -detail::rounding_slack, max(x, 0), x),
                      [](double lane) { return std::sqrt(lane); });
}

/// Saturates at 3e-308 and 8e307.
TAWARA_ALWAYS_INLINE Pack exp(Pack argument) {
  const Pack x = min(max(argument, -708.0), 709.0);
  const Pack shifted = x * (1 / detail::ln2) + detail::integer_shift;
  const Pack r = x - (shifted - detail::integer_shift) * detail::ln2;
  const Pack r2 = r * r, r4 = r2 * r2;
  // Taylor's series, grouped so that its terms do not wait for each other.
  const Pack low = (1 + r) + r2 * (1. / 2 + r * (1. / 6));
  const Pack middle = (1. / 24 + r * (1. / 120)) + r2 * (1. / 720 + r * (1. / 5040));
  const Pack high = (1. / 40320 + r * (1. / 362880)) + r2 * (1. / 3628800 + r * (1. / 39916800));
  const Pack power_of_two = detail::with_bits(shifted, [](auto bits) { return (bits + 1023) << 52; });
  return (low + r4 * (middle + r4 * high)) * power_of_two;
}

/// NaN unless the argument is positive.
TAWARA_ALWAYS_INLINE Pack log(Pack x) {
#if defined(__AVX512F__) && !defined(__clang__)
  // x = 2^n m, and the sixteenth nearest to m has its logarithm in a table. That leaves a short series, and
  // no division.
  constexpr int current_rounding = 4;
  const Mask rounded = reinterpret_cast<Mask>(x.value) + (1L << 47), sixteenth = rounded >> 48;
  const Pack n =
      __builtin_ia32_getexppd512_mask(reinterpret_cast<Register>(rounded), x.value, -1, current_rounding);
  const Pack m = __builtin_ia32_scalefpd512_mask(x.value, -n.value, x.value, -1, current_rounding);
  const auto pick = [&](const double* table) {
    return Pack(__builtin_shuffle(Pack::load(table).value, Pack::load(table + lanes).value, sixteenth));
  };
  const Pack r = m * pick(detail::log_table.inverse) - 1, r2 = r * r;
  const Pack low = (-1. / 2 + r * (1. / 3)) + r2 * (-1. / 4 + r * (1. / 5));
  const Pack high = (-1. / 6 + r * (1. / 7)) + r2 * (-1. / 8 + r * (1. / 9));
  return select(x > 0, (n * detail::ln2 + pick(detail::log_table.log)) + (r + r2 * (low + r2 * r2 * high)),
                std::numeric_limits<double>::quiet_NaN());
#else
  // x = 2^n m, with m between the roots of one half and of two.
  const Pack carried =
      detail::with_bits(x, [](auto bits) { return bits + (detail::one_bits - detail::root_half_bits); });
  const Pack m = detail::with_bits(
      carried, [](auto bits) { return (bits & detail::mantissa_bits) + detail::root_half_bits; });
  const Pack n = detail::with_bits(carried, [](auto bits) { return (bits >> 52) | 0x4330000000000000; }) -
                 (0x1p52 + 1023);
  // log m = 2 atanh s
  const Pack s = (m - 1) / (m + 1);
  const Pack s2 = s * s, s4 = s2 * s2;
  const Pack low = (2 + s2 * (2. / 3)) + s4 * (2. / 5 + s2 * (2. / 7));
  const Pack high = (2. / 9 + s2 * (2. / 11)) + s4 * (2. / 13 + s2 * (2. / 15));
  return select(x > 0, n * detail::ln2 + s * (low + s4 * s4 * high),
                std::numeric_limits<double>::quiet_NaN());
#endif
}

/// NaN for a negative base, unless the exponent is whole.
TAWARA_ALWAYS_INLINE Pack pow(Pack base, Pack exponent) {
  const Pack size = exp(exponent * log(max(abs(base), std::numeric_limits<double>::min())));
  const Pack shifted = exponent + detail::integer_shift;
  const Pack sign = detail::with_bits(shifted, [](auto bits) { return (bits << 63) | detail::one_bits; });
  const Pack fractional = select(base > -detail::rounding_slack, 0, std::numeric_limits<double>::quiet_NaN());
  return select(base < 0, select(shifted - detail::integer_shift == exponent, sign * size, fractional), size);
}

}  // namespace tawara::cell
