#pragma once

#include "tawara/cells/pack_math.hpp"

// The functions of pack_math.hpp in single precision, good to a few units in the last place.

namespace tawara::cell {
namespace detail {

/// Adding this leaves a small integer in the low bits of a float.
inline constexpr double float_integer_shift = 0x1.8p23;

}  // namespace detail

template <class Function>
TAWARA_ALWAYS_INLINE FloatPack lane_by_lane(FloatPack x, const Function& function) {
  return narrowed(lane_by_lane(widened<0>(x), function), lane_by_lane(widened<1>(x), function));
}

TAWARA_ALWAYS_INLINE FloatPack min(FloatPack a, FloatPack b) { return select(b < a, b, a); }
TAWARA_ALWAYS_INLINE FloatPack max(FloatPack a, FloatPack b) { return select(b > a, b, a); }

TAWARA_ALWAYS_INLINE FloatPack abs(FloatPack x) { return max(x, -x); }

TAWARA_ALWAYS_INLINE FloatPack sqrt(FloatPack x) {
  x = select(x > -detail::rounding_slack, max(x, 0), x);
  for (int i = 0; i < FloatPack::width; ++i) x.value[i] = std::sqrt(x.value[i]);
  return x;
}

/// Saturates at 2e-38 and 2e38.
TAWARA_ALWAYS_INLINE FloatPack exp(FloatPack argument) {
  constexpr double ln2_high = 0.693359375;  // whose multiples are exact
  const FloatPack x = min(max(argument, -87.0), 88.0);
  const FloatPack shifted = x * (1 / detail::ln2) + detail::float_integer_shift;
  const FloatPack n = shifted - detail::float_integer_shift;
  const FloatPack r = (x - n * ln2_high) - n * (detail::ln2 - ln2_high), r2 = r * r;
  const FloatPack rest =
      (1. / 2 + r * (1. / 6)) + r2 * ((1. / 24 + r * (1. / 120)) + r2 * (1. / 720 + r * (1. / 5040)));
  return (1 + (r + r2 * rest)) * detail::with_bits(shifted, [](auto bits) { return (bits + 127) << 23; });
}

/// 1 - e^-x, without the loss of digits that would misstate a slow rate.
TAWARA_ALWAYS_INLINE FloatPack share_relaxed(FloatPack x) {
  const FloatMask is_small = abs(x) < 0.03;
  const FloatPack series = x * (1 - x * (1. / 2 - x * (1. / 6 - x * (1. / 24))));
  return all_of(is_small) ? series : select(is_small, series, 1 - exp(-x));
}

/// NaN unless the argument is positive.
TAWARA_ALWAYS_INLINE FloatPack log(FloatPack x) {
  constexpr std::uint32_t one = 0x3f800000, root_half = 0x3f3504f3;
  const FloatPack carried = detail::with_bits(x, [](auto bits) { return bits + (one - root_half); });
  const FloatPack m = detail::with_bits(carried, [](auto bits) { return (bits & 0x007fffff) + root_half; });
  const FloatPack n =
      detail::with_bits(carried, [](auto bits) { return (bits >> 23) | 0x4b000000; }) - (0x1p23 + 127);
  const FloatPack s = (m - 1) / (m + 1), s2 = s * s;
  return select(x > 0, n * detail::ln2 + s * (2 + s2 * (2. / 3 + s2 * (2. / 5 + s2 * (2. / 7)))),
                std::numeric_limits<double>::quiet_NaN());
}

/// NaN for a negative base, unless the exponent is whole.
TAWARA_ALWAYS_INLINE FloatPack pow(FloatPack base, FloatPack exponent) {
  const FloatPack size = exp(exponent * log(max(abs(base), std::numeric_limits<float>::min())));
  const FloatPack shifted = exponent + detail::float_integer_shift;
  const FloatPack sign = detail::with_bits(shifted, [](auto bits) { return (bits << 31) | 0x3f800000; });
  const auto is_whole = shifted - detail::float_integer_shift == exponent;
  const FloatPack fractional =
      select(base > -detail::rounding_slack, 0, std::numeric_limits<double>::quiet_NaN());
  return select(base < 0, select(is_whole, sign * size, fractional), size);
}

}  // namespace tawara::cell
