#pragma once

#include "tawara/channels/common.hpp"

/// Channels of DiFrancesco and Noble 1985 that later models of the same school keep.
namespace tawara::cell::noble {

inline constexpr double F = 96485.3415;
inline constexpr double RT_F = 8314.472 * 310 / F;

/// The papers give their rates per second.
KOKKOS_INLINE_FUNCTION Gate from_rates_per_second(double alpha, double beta) {
  return from_rates(alpha / 1000, beta / 1000);
}

KOKKOS_INLINE_FUNCTION Gate sodium_activation(double v) {
  return from_rates_per_second(2000 * bernoulli(-0.1 * (v + 41)), 8000 * exp(-0.056 * (v + 66)));
}

KOKKOS_INLINE_FUNCTION Gate sodium_inactivation(double v) {
  return from_rates_per_second(20 * exp(-0.125 * (v + 75)), 2000 / (1 + 320 * exp(-0.1 * (v + 75))));
}

KOKKOS_INLINE_FUNCTION Gate calcium_activation(double v, double speed) {
  return from_rates_per_second(speed * 120 * bernoulli(-(v + 19) / 4),
                               speed * 120 * bernoulli((v + 19) / 10));
}

/// `opening` is the rate at -34 mV, and `closing` the rate at high V.
KOKKOS_INLINE_FUNCTION Gate calcium_inactivation(double v, double opening, double closing) {
  return from_rates_per_second(opening * bernoulli((v + 34) / 4), closing * boltzmann(-(v + 34) / 4));
}

KOKKOS_INLINE_FUNCTION Gate transient_outward_inactivation(double v) {
  return from_rates_per_second(0.033 * exp(-v / 17), 33 * boltzmann(-(v + 10) / 8));
}

/// The sodium current, as the `Fast` of a model that has `sodium_reversal(y, c)`, `per_Cm` and these names.
template <class Model>
struct FastSodium : FastForm {
  using Currents = Numbers<Model::I_Na>;
  using States = Numbers<Model::m, Model::h>;
  enum Factor { E_mh, factor_count };

  template <class T, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static T current(const T* y, const T* c, const T& drive, Out& out) {
    return out.current(Model::I_Na, Model::per_Cm * c[Model::g_Na] * cube(y[Model::m]) * y[Model::h] * drive);
  }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static void slow_factors(const T* y, const T* c, T* slow) {
    slow[E_mh] = Model::sodium_reversal(y, c);
  }

  template <class T, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static T rates(const FastCell<T>& cell, Out& out) {
    return current(cell.y, cell.c, cell.v - cell.slow[E_mh], out);
  }
};

/// The calcium channel's constant field, which a surface potential shifts by 50 mV.
template <int valence>
struct ShiftedField {
  static constexpr double per_charge = 6.49930040518332;  // exp(50 / RT_F)
  static constexpr double surface_factor = valence == 1 ? per_charge : per_charge * per_charge;

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T exponent(const T& v) {
    return (v - 50) * (valence / RT_F);
  }

  KOKKOS_FUNCTION static double term(double v) { return bernoulli(exponent(v)); }

  /// The current per permeability.
  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T drive(const T& v, const T& term_at_v, const T& inside,
                                             const T& outside) {
    return valence * constant_field(exponent(v), term_at_v, surface_factor * inside, outside);
  }
};

}  // namespace tawara::cell::noble
