#pragma once

#include <cstring>
#include <type_traits>
#include <utility>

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
using FloatRegister = float __attribute__((vector_size(8 * lanes)));

/// The result of comparing packs: all bits set in the lanes where it holds. Combine masks with & and |.
using Mask = decltype(Register() < Register());
using FloatMask = decltype(FloatRegister() < FloatRegister());

/// One number of each of several cells, in one SIMD register, with the arithmetic of a plain number.
template <class Number>
struct PackOf {
  using Real = Number;
  using Lanes = std::conditional_t<std::is_same_v<Number, float>, FloatRegister, Register>;
  using Condition = decltype(Lanes() < Lanes());
  static constexpr int width = sizeof(Lanes) / sizeof(Number);

  Lanes value;

  PackOf() = default;
  TAWARA_ALWAYS_INLINE PackOf(Lanes each) : value(each) {}
  TAWARA_ALWAYS_INLINE PackOf(double all) : value(static_cast<Real>(all) - Lanes()) {}

  static TAWARA_ALWAYS_INLINE PackOf load(const Real* from) {
    PackOf pack;
    std::memcpy(&pack.value, from, sizeof pack.value);
    return pack;
  }

  TAWARA_ALWAYS_INLINE void store(Real* to) const { std::memcpy(to, &value, sizeof value); }

  friend TAWARA_ALWAYS_INLINE PackOf operator-(PackOf a) { return -a.value; }
  friend TAWARA_ALWAYS_INLINE PackOf operator+(PackOf a, PackOf b) { return a.value + b.value; }
  friend TAWARA_ALWAYS_INLINE PackOf operator-(PackOf a, PackOf b) { return a.value - b.value; }
  friend TAWARA_ALWAYS_INLINE PackOf operator*(PackOf a, PackOf b) { return a.value * b.value; }
  friend TAWARA_ALWAYS_INLINE PackOf operator/(PackOf a, PackOf b) { return a.value / b.value; }
  friend TAWARA_ALWAYS_INLINE PackOf& operator+=(PackOf& a, PackOf b) { return a = a + b; }
  friend TAWARA_ALWAYS_INLINE Condition operator<(PackOf a, PackOf b) { return a.value < b.value; }
  friend TAWARA_ALWAYS_INLINE Condition operator>(PackOf a, PackOf b) { return a.value > b.value; }
  friend TAWARA_ALWAYS_INLINE Condition operator<=(PackOf a, PackOf b) { return a.value <= b.value; }
  friend TAWARA_ALWAYS_INLINE Condition operator>=(PackOf a, PackOf b) { return a.value >= b.value; }
  friend TAWARA_ALWAYS_INLINE Condition operator==(PackOf a, PackOf b) { return a.value == b.value; }
  friend TAWARA_ALWAYS_INLINE Condition operator!=(PackOf a, PackOf b) { return a.value != b.value; }
};

using Pack = PackOf<double>;

/// Holds the cells of two Packs, in single precision.
using FloatPack = PackOf<float>;

/// The conditional operator, lane by lane.
TAWARA_ALWAYS_INLINE Pack select(Mask condition, Pack yes, Pack no) {
  return condition ? yes.value : no.value;
}

TAWARA_ALWAYS_INLINE FloatPack select(FloatMask condition, FloatPack yes, FloatPack no) {
  return condition ? yes.value : no.value;
}

TAWARA_ALWAYS_INLINE bool all_of(FloatMask mask) {
#if defined(__AVX512DQ__)
  return __builtin_ia32_cvtd2mask512(mask) == 0xffff;
#elif defined(__AVX__) && !defined(__AVX512F__)
  return __builtin_ia32_movmskps256(reinterpret_cast<FloatRegister>(mask)) == 0xff;
#else
  auto all = mask[0];
  for (int i = 1; i < FloatPack::width; ++i) all &= mask[i];
  return all != 0;
#endif
}

TAWARA_ALWAYS_INLINE bool all_of(Mask mask) { return all_of(reinterpret_cast<FloatMask>(mask)); }

namespace detail {

using HalfRegister = float __attribute__((vector_size(4 * lanes)));

/// Picks lanes from two registers laid end to end.
template <class To, int... i, class From>
TAWARA_ALWAYS_INLINE To shuffled(From first, From second) {
#if defined(__NVCC__)  // which drops the ellipsis from the builtin's arguments
  constexpr int size = sizeof first / sizeof first[0];
  return To{(i < size ? first[i % size] : second[i % size])...};
#else
  return __builtin_shufflevector(first, second, i...);
#endif
}

template <int... i>
TAWARA_ALWAYS_INLINE FloatRegister joined(HalfRegister low, HalfRegister high,
                                          std::integer_sequence<int, i...> /*lanes*/) {
  return shuffled<FloatRegister, i...>(low, high);
}

template <int first, int... i>
TAWARA_ALWAYS_INLINE HalfRegister half_of(FloatRegister whole, std::integer_sequence<int, i...> /*lanes*/) {
  return shuffled<HalfRegister, (first + i)...>(whole, whole);
}

}  // namespace detail

TAWARA_ALWAYS_INLINE FloatPack narrowed(Pack low, Pack high) {
  return detail::joined(__builtin_convertvector(low.value, detail::HalfRegister),
                        __builtin_convertvector(high.value, detail::HalfRegister),
                        std::make_integer_sequence<int, 2 * lanes>());
}

/// The low half, 0, or the high one, 1.
template <int half>
TAWARA_ALWAYS_INLINE Pack widened(FloatPack pack) {
  const auto singles = detail::half_of<half * lanes>(pack.value, std::make_integer_sequence<int, lanes>());
  // GCC 12 would convert each quarter on its own.
#if defined(__AVX512F__)
  return __builtin_ia32_cvtps2pd512_mask(singles, Register(), -1, 4);
#elif defined(__AVX__) && !defined(__clang__)
  return __builtin_ia32_cvtps2pd256(singles);
#else
  return __builtin_convertvector(singles, Register);
#endif
}

}  // namespace tawara::cell
