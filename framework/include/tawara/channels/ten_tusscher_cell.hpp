#pragma once

#include "tawara/channels/ten_tusscher_channels.hpp"

namespace tawara::cell {

/// What the models derived from ten Tusscher and Panfilov 2006 share: the calcium handling, the ion balances
/// and most currents. A model adds the gates r and s, its i_K1, and any gates and currents of its own.
template <int own_gates, int own_parameters>
struct TenTusscherCell : ModelForm {
  // clang-format off
  enum State {
    m, h, j, Xr1, Xr2, Xs, d, f, f2, s, r, first_own_gate,
    fCass = first_own_gate + own_gates, R_prime, Ca_i, Ca_SR, Ca_ss, Na_i, K_i, state_count
  };
  enum Constant {
    g_Na, g_K1, g_to, g_Kr, g_Ks, g_CaL, K_NaCa, P_NaK, g_pCa, g_pK, g_bna, g_bca, K_o, Na_o, Ca_o,
    V_rel, Vmax_up, V_leak, V_xfer, first_own_parameter,
    kr_conductance = first_own_parameter + own_parameters, log_K_o, log_Na_o, log_Ca_o, log_Ks_o, nak_limit,
    first_own_constant
  };
  enum Term { cal_field, nak_voltage, naca_outward, naca_inward, pk_open, first_own_term };
  enum Current {
    I_Na, I_K1, I_to, I_Kr, I_Ks, I_CaL, I_NaCa, I_NaK, I_pCa, I_pK, I_bNa, I_bCa, first_own_current
  };
  // clang-format on
  static constexpr int gate_count = fCass;

  static constexpr double F = 96485.3415;
  static constexpr double RT_F = 8314.472 * 310 / F;
  static constexpr double V_c = 0.016404, V_sr = 0.001094, V_ss = 0.00005468;
  static constexpr double P_kna = 0.03;

  /// The cell's own capacitance, which turns currents into fluxes. It is not the tissue's `cm`.
  static constexpr double Cm = 0.185;

  /// The currents, and all parameters but the first five.
  static ModelDescription shared_description() {
    ModelDescription model;
    model.parameter(g_CaL, {"g_CaL", "L/(F*ms)", 3.98e-5});
    model.parameter(K_NaCa, {"K_NaCa", "pA/pF", 1000});
    model.parameter(P_NaK, {"P_NaK", "pA/pF", 2.724});
    model.parameter(g_pCa, {"g_pCa", "pA/pF", 0.1238});
    model.parameter(g_pK, {"g_pK", "nS/pF", 0.0146});
    model.parameter(g_bna, {"g_bna", "nS/pF", 0.00029});
    model.parameter(g_bca, {"g_bca", "nS/pF", 0.000592});
    model.parameter(K_o, {"K_o", "mM", 5.4});
    model.parameter(Na_o, {"Na_o", "mM", 140});
    model.parameter(Ca_o, {"Ca_o", "mM", 2});
    model.parameter(V_rel, {"V_rel", "1/ms", 0.102});
    model.parameter(Vmax_up, {"Vmax_up", "mM/ms", 0.006375});
    model.parameter(V_leak, {"V_leak", "1/ms", 0.00036});
    model.parameter(V_xfer, {"V_xfer", "1/ms", 0.0038});
    add_currents(model, {"i_Na", "i_K1", "i_to", "i_Kr", "i_Ks", "i_CaL", "i_NaCa", "i_NaK", "i_pCa", "i_pK",
                         "i_bNa", "i_bCa"});
    return model;
  }

  static void derive_shared(double* c) {
    c[kr_conductance] = c[g_Kr] * sqrt(c[K_o] / 5.4);
    c[log_K_o] = log(c[K_o]);
    c[log_Na_o] = log(c[Na_o]);
    c[log_Ca_o] = log(c[Ca_o]);
    c[log_Ks_o] = log(c[K_o] + P_kna * c[Na_o]);
    c[nak_limit] = c[P_NaK] * saturation(c[K_o], 1);
  }

  KOKKOS_FUNCTION static void shared_voltage_terms(double v, const double* c, Gate* gate, double* term) {
    const ten_tusscher::SodiumGates sodium = ten_tusscher::sodium_gates(v);
    gate[m] = sodium.m;
    gate[h] = sodium.h;
    gate[j] = sodium.j;
    gate[Xr1] = {boltzmann((-26 - v) / 7), 450 * boltzmann((-45 - v) / 10) * 6 * boltzmann((v + 30) / 11.5)};
    gate[Xr2] = {boltzmann((v + 88) / 24), 3 * boltzmann((-60 - v) / 20) * 1.12 * boltzmann((v - 60) / 20)};
    gate[Xs] = {boltzmann((-5 - v) / 14),
                1400 * sqrt(boltzmann((5 - v) / 6)) * boltzmann((v - 35) / 15) + 80};
    gate[d] = {
        boltzmann((-8 - v) / 7.5),
        (1.4 * boltzmann((-35 - v) / 13) + 0.25) * 1.4 * boltzmann((v + 5) / 5) + boltzmann((50 - v) / 20)};
    gate[f] = {boltzmann((v + 20) / 7), 1102.5 * exp(-square(v + 27) / 225) + 200 * boltzmann((13 - v) / 10) +
                                            180 * boltzmann((v + 30) / 10) + 20};
    gate[f2] = {
        0.67 * boltzmann((v + 35) / 7) + 0.33,
        562 * exp(-square(v + 27) / 240) + 31 * boltzmann((25 - v) / 10) + 80 * boltzmann((v + 30) / 10)};

    term[cal_field] = bernoulli(2 * (v - 15) / RT_F);
    term[nak_voltage] = 1 / (1 + 0.1245 * exp(-0.1 * v / RT_F) + 0.0353 * exp(-v / RT_F));
    const double inward = exp(-0.65 * v / RT_F);
    const double occupancy = (cube(87.5) + cube(c[Na_o])) * (1.38 + c[Ca_o]) * (1 + 0.1 * inward);
    term[naca_outward] = exp(0.35 * v / RT_F) * c[Ca_o] / occupancy;
    term[naca_inward] = inward * cube(c[Na_o]) * 2.5 / occupancy;
    term[pk_open] = boltzmann((25 - v) / 5.98);
  }

  struct Fast : FastForm {
    using Currents = Numbers<I_Na>;
    using States = Numbers<m, h, j>;
    enum Factor { E_Na, factor_count };

    template <class T>
    KOKKOS_FORCEINLINE_FUNCTION static void slow_factors(const T* y, const T* c, T* slow) {
      slow[E_Na] = RT_F * (c[log_Na_o] - log(y[Na_i]));
    }

    template <class Cell, class Out>
    KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
      const auto& [v, y, term, c, slow] = cell;
      return out.current(I_Na, c[g_Na] * cube(y[m]) * y[h] * y[j] * (v - slow[E_Na]));
    }
  };

  /// Something of each of the two ions.
  template <class T>
  struct Ions {
    T K, Na;
  };

  /// V - E_K and V - E_Na.
  template <class T, class Curves>
  KOKKOS_FORCEINLINE_FUNCTION static Ions<T> drives(const Cell<T, Curves>& cell) {
    return {cell.v - RT_F * (cell.c[log_K_o] - log(cell.y[K_i])),
            cell.v - RT_F * (cell.c[log_Na_o] - log(cell.y[Na_i]))};
  }

  /// Completes `rates`, given the currents that the model has computed itself.
  template <class Cell, class Out, class T>
  KOKKOS_FORCEINLINE_FUNCTION static T shared_rates(const Cell& cell, Out& out, const Ions<T>& drive,
                                                    const Ions<T>& own_current) {
    const auto& [v, stimulus, y, term, c, curve] = cell;

    const T drive_Ks = v - RT_F * (c[log_Ks_o] - log(y[K_i] + P_kna * y[Na_i]));
    const T drive_Ca = v - RT_F / 2 * (c[log_Ca_o] - log(y[Ca_i]));
    const T drive_CaL =
        2 * F * constant_field((v - 15) * (2 / RT_F), term[cal_field], 0.25 * y[Ca_ss], c[Ca_o]);

    const T i_Na = out.current(I_Na, c[g_Na] * cube(y[m]) * y[h] * y[j] * drive.Na);
    const T i_to = out.current(I_to, c[g_to] * y[r] * y[s] * drive.K);
    const T i_Kr = out.current(I_Kr, c[kr_conductance] * y[Xr1] * y[Xr2] * drive.K);
    const T i_Ks = out.current(I_Ks, c[g_Ks] * square(y[Xs]) * drive_Ks);
    const T i_CaL = out.current(I_CaL, c[g_CaL] * y[d] * y[f] * y[f2] * y[fCass] * drive_CaL);
    const T i_NaCa =
        out.current(I_NaCa, c[K_NaCa] * (term[naca_outward] * cube(y[Na_i]) - term[naca_inward] * y[Ca_i]));
    const T i_NaK = out.current(I_NaK, c[nak_limit] * term[nak_voltage] * saturation(y[Na_i], 40));
    const T i_pCa = out.current(I_pCa, c[g_pCa] * saturation(y[Ca_i], 0.0005));
    const T i_pK = out.current(I_pK, c[g_pK] * term[pk_open] * drive.K);
    const T i_bNa = out.current(I_bNa, c[g_bna] * drive.Na);
    const T i_bCa = out.current(I_bCa, c[g_bca] * drive_Ca);

    const T uninhibited = 1 / (1 + square(y[Ca_ss] * (1 / 0.05)));
    out.relax(fCass, 0.6 * uninhibited + 0.4, 80 * uninhibited + 2);

    const T kcasr = 2.5 - 1.5 * saturation(square(y[Ca_SR]), square(1.5));
    const T open = y[R_prime] * saturation(0.15 * square(y[Ca_ss]), 0.06 * kcasr);
    const T release = c[V_rel] * open * (y[Ca_SR] - y[Ca_ss]);
    const T uptake = c[Vmax_up] * saturation(square(y[Ca_i]), square(0.00025));
    const T leak = c[V_leak] * (y[Ca_SR] - y[Ca_i]);
    const T transfer = c[V_xfer] * (y[Ca_ss] - y[Ca_i]);
    out.rate(R_prime, 0.005 * (1 - y[R_prime]) - 0.045 * kcasr * y[Ca_ss] * y[R_prime]);
    out.rate(Ca_i, unbuffered(y[Ca_i], {0.2, 0.001}) * ((leak - uptake) * (V_sr / V_c) + transfer -
                                                        (i_bCa + i_pCa - 2 * i_NaCa) * (Cm / (2 * V_c * F))));
    out.rate(Ca_SR, unbuffered(y[Ca_SR], {10, 0.3}) * (uptake - release - leak));
    out.rate(Ca_ss, unbuffered(y[Ca_ss], {0.4, 0.00025}) *
                        (release * (V_sr / V_ss) - transfer * (V_c / V_ss) - i_CaL * (Cm / (2 * V_ss * F))));

    const T potassium = own_current.K + i_to + i_Kr + i_Ks + i_pK;
    const T sodium = own_current.Na + i_Na + i_bNa;
    out.rate(Na_i, -Cm / (V_c * F) * (sodium + 3 * (i_NaK + i_NaCa)));
    out.rate(K_i, -Cm / (V_c * F) * (potassium - 2 * i_NaK - stimulus));
    return potassium + sodium + i_CaL + i_NaCa + i_NaK + i_pCa + i_bCa;
  }
};

}  // namespace tawara::cell
