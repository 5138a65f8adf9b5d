#include "tawara/cells/model_batch.hpp"

#include "channels.hpp"
#include "transporters.hpp"

namespace tawara::cell {
namespace {

/// O'Hara, Virag, Varro and Rudy 2011, PLoS Comput Biol 7:e1002061.
struct Ord2011 : OrdChannels {
  // A cylinder 0.01 cm long and 0.0011 cm in radius; volumes in uL.
  static constexpr double v_cell = 1000 * 3.14 * 0.0011 * 0.0011 * 0.01;
  static constexpr double v_myo = 0.68 * v_cell, v_ss = 0.02 * v_cell;
  static constexpr double v_nsr = 0.0552 * v_cell, v_jsr = 0.0048 * v_cell;

  /// Turns uA/uF into mM uL/ms of a univalent ion. The membrane has twice the cylinder's area.
  static constexpr double flux = 2 * (2 * 3.14 * 0.0011 * (0.0011 + 0.01)) / F;

  static void derive(const Options& options, double /*cm*/, double* c) {
    c[is_epi] = options.by_layer(0, 0, 1);
    c[borrows_sodium] = options.borrows_sodium ? 1 : 0;
    c[kr_conductance] = c[g_Kr] * sqrt(c[K_o] / 5.4);
    c[k1_conductance] = c[g_K1] * sqrt(c[K_o]);
    c[log_K_o] = log(c[K_o]);
    c[log_Na_o] = log(c[Na_o]);
    c[log_Ks_o] = log(c[K_o] + P_KNa * c[Na_o]);
    OrdExchanger::derive(c);
  }

  KOKKOS_FUNCTION static void voltage_terms(double v, const double* c, Gate* gate, double* term) {
    sodium_gates(v, c, gate);
    transient_outward_terms(v, c, gate, term);
    calcium_terms(v, gate, term);
    potassium_terms(v, c, gate, term);
    OrdExchanger::terms(v, c, term);
    OrdPump::terms(v, c, term);
  }

  /// The mean of two populations, of which the second has this share.
  template <class Share, class T>
  KOKKOS_FORCEINLINE_FUNCTION static T mix(const Share& share, const T& first, const T& second) {
    return first + share * (second - first);
  }

  /// The share of added calcium that two rapid buffers leave free.
  template <class T, class Total>
  KOKKOS_FORCEINLINE_FUNCTION static T left_free(const T& calcium, const Total& total, double half_saturation,
                                                 RapidBuffer other) {
    const T first = square(calcium + half_saturation), second = square(calcium + other.half_saturation);
    return first * second /
           (first * second + total * half_saturation * second + other.total * other.half_saturation * first);
  }

  /// The open share of the L-type channels, and the rate of their calcium-dependent mode.
  template <class T, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static T l_type_open(const T* y, const T* term, const T& phosphorylated,
                                                   Out& out) {
    const T free = 1000 * square(square(y[Ca_ss]));
    out.rate(nca, y[jca] * (saturation(free, y[jca] * square(square(y[Ca_ss] + 0.002))) - y[nca]));
    const T plain = mix(y[nca], mix(0.6, y[fs], y[ff]), y[jca] * mix(term[cal_fast], y[fcas], y[fcaf]));
    const T slowed = mix(y[nca], mix(0.6, y[fs], y[ffp]), y[jca] * mix(term[cal_fast], y[fcas], y[fcafp]));
    return y[d] * mix(phosphorylated, plain, 1.1 * slowed);
  }

  /// The reticulum and the calcium balances, given the calcium currents out of the subspace and the cytosol.
  template <class T, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static void calcium_rates(const T* y, const T* c, Out& out,
                                                        const T& phosphorylated, const T& i_CaL,
                                                        const T& from_subspace, const T& from_cytosol) {
    const T load = square(square(square(y[Ca_jsr] * (1 / 1.5))));
    const T triggered = -0.5 * 4.75 * c[release_scale] * i_CaL * saturation(load, 1);
    const T tau_release = 4.75 * saturation(y[Ca_jsr], 0.0123);
    out.relax(Jrelnp, triggered, max(tau_release, 0.001));
    out.relax(Jrelp, 1.25 * triggered, max(1.25 * tau_release, 0.001));

    const T release = mix(phosphorylated, y[Jrelnp], y[Jrelp]);
    const T pumping = mix(phosphorylated, saturation(y[Ca_i], 0.00092), 2.75 * saturation(y[Ca_i], 0.00075));
    const T uptake = 0.004375 * c[uptake_scale] * pumping - 0.0039375 / 15 * c[leak_scale] * y[Ca_nsr];
    const T transfer = (y[Ca_nsr] - y[Ca_jsr]) * (1 / 100.0);
    const T diffusion = (y[Ca_ss] - y[Ca_i]) * (1 / 0.2);
    out.rate(Ca_i,
             left_free(y[Ca_i], c[calmodulin], 0.00238, {0.07, 0.0005}) *
                 (v_ss / v_myo * diffusion - v_nsr / v_myo * uptake - flux / (2 * v_myo) * from_cytosol));
    out.rate(Ca_ss, left_free(y[Ca_ss], 0.047, 0.00087, {1.124, 0.0087}) *
                        (v_jsr / v_ss * release - diffusion - flux / (2 * v_ss) * from_subspace));
    out.rate(Ca_nsr, uptake - v_jsr / v_nsr * transfer);
    out.rate(Ca_jsr, unbuffered(y[Ca_jsr], {10, 0.8}) * (transfer - release));
  }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T bound_camk(const T* y) {
    return 0.05 * (1 - y[CaMKt]) * saturation(y[Ca_ss], 0.0015);
  }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T phosphorylated_share(const T* y) {
    return saturation(bound_camk(y) + y[CaMKt], 0.15);
  }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T sodium_available(const T* y, const T& phosphorylated) {
    return mix(phosphorylated, mix(0.99, y[hs], y[hf]) * y[j], mix(0.99, y[hsp], y[hf]) * y[jp]);
  }

  struct Fast : FastForm {
    using Currents = Numbers<I_Na>;
    using States = Numbers<m, hf, hs, j, hsp, jp>;
    enum Factor { E_Na, phosphorylated, factor_count };

    template <class T>
    KOKKOS_FORCEINLINE_FUNCTION static void slow_factors(const T* y, const T* c, T* slow) {
      slow[E_Na] = RT_F * (c[log_Na_o] - log(y[Na_i]));
      slow[phosphorylated] = phosphorylated_share(y);
    }

    template <class Cell, class Out>
    KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
      const auto& [v, y, term, c, slow] = cell;
      const auto available = sodium_available(y, slow[phosphorylated]);
      return out.current(I_Na, c[g_Na] * cube(y[m]) * available * (v - slow[E_Na]));
    }
  };

  template <class Cell, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
    const auto& [v, stimulus, y, term, c, curve] = cell;

    const auto CaMKb = bound_camk(y);
    const auto phosphorylated = phosphorylated_share(y);
    out.rate(CaMKt, 0.05 * CaMKb * (CaMKb + y[CaMKt]) - 0.00068 * y[CaMKt]);

    const auto drive_Na = v - RT_F * (c[log_Na_o] - log(y[Na_i]));
    const auto drive_K = v - RT_F * (c[log_K_o] - log(y[K_i]));
    const auto drive_Ks = v - RT_F * (c[log_Ks_o] - log(y[K_i] + P_KNa * y[Na_i]));

    const auto available = sodium_available(y, phosphorylated);
    const auto i_Na = out.current(I_Na, c[g_Na] * cube(y[m]) * available * drive_Na);
    const auto i_NaL = out.current(I_NaL, c[g_NaL] * y[mL] * mix(phosphorylated, y[hL], y[hLp]) * drive_Na);

    const auto to_open = mix(phosphorylated, y[a] * mix(term[to_fast], y[iS], y[iF]),
                             y[ap] * mix(term[to_fast], y[iSp], y[iFp]));
    const auto i_to = out.current(I_to, c[g_to] * to_open * drive_K);
    const auto i_Kr =
        out.current(I_Kr, c[kr_conductance] * (term[kr_fast] * y[xrf] + term[kr_slow] * y[xrs]) * drive_K);
    const auto i_Ks = out.current(I_Ks, c[g_Ks] * curve(ks_calcium, y[Ca_i]) * y[xs1] * y[xs2] * drive_Ks);
    const auto i_K1 = out.current(I_K1, c[k1_conductance] * term[k1_open] * y[xk1] * drive_K);
    const auto i_Kb = out.current(I_Kb, c[g_Kb] * term[kb_open] * drive_K);

    const auto x = v * (1 / RT_F);
    const auto univalent = term[univalent_field], divalent = term[divalent_field];
    const auto l_type = F * c[P_Ca] * l_type_open(y, term, phosphorylated, out);
    const auto i_CaL =
        out.current(I_CaL, 2 * l_type * constant_field(2 * x, divalent, y[Ca_ss], 0.341 * c[Ca_o]));
    const auto i_CaNa =
        out.current(I_CaNa, 0.00125 * 0.75 * l_type * constant_field(x, univalent, y[Na_ss], c[Na_o]));
    const auto i_CaK =
        out.current(I_CaK, 3.574e-4 * 0.75 * l_type * constant_field(x, univalent, y[K_ss], c[K_o]));
    const auto i_bNa = out.current(I_bNa, F * c[P_Nab] * constant_field(x, univalent, y[Na_i], c[Na_o]));
    const auto i_bCa =
        out.current(I_bCa, 2 * F * c[P_Cab] * constant_field(2 * x, divalent, y[Ca_i], 0.341 * c[Ca_o]));

    const auto i_NaCa_i =
        out.current(I_NaCa, 0.8 * c[g_NaCa] * OrdExchanger::turnover(y[Na_i], y[Ca_i], term, c));
    const auto i_NaCa_ss =
        out.current(I_NaCa, 0.2 * c[g_NaCa] * OrdExchanger::turnover(y[Na_ss], y[Ca_ss], term, c));
    const auto i_NaK = out.current(I_NaK, c[P_NaK] * OrdPump::turnover(y, term));
    const auto i_pCa = out.current(I_pCa, c[g_pCa] * saturation(y[Ca_i], 0.0005));

    const auto sodium = i_Na + i_NaL + i_bNa + 3 * (i_NaCa_i + i_NaK), sodium_ss = i_CaNa + 3 * i_NaCa_ss;
    const auto potassium = i_to + i_Kr + i_Ks + i_K1 + i_Kb - 2 * i_NaK;
    const auto calcium = i_pCa + i_bCa - 2 * i_NaCa_i, calcium_ss = i_CaL - 2 * i_NaCa_ss;
    const auto diffusion_Na = 0.5 * (y[Na_ss] - y[Na_i]), diffusion_K = 0.5 * (y[K_ss] - y[K_i]);
    out.rate(Na_i, v_ss / v_myo * diffusion_Na - flux / v_myo * sodium);
    out.rate(Na_ss, -diffusion_Na - flux / v_ss * sodium_ss);
    out.rate(K_i, v_ss / v_myo * diffusion_K - flux / v_myo * (potassium - stimulus));
    out.rate(K_ss, -diffusion_K - flux / v_ss * i_CaK);
    calcium_rates(y, c, out, phosphorylated, i_CaL, calcium_ss, calcium);
    return sodium + sodium_ss + potassium + i_CaK + calcium + calcium_ss;
  }
};

}  // namespace
}  // namespace tawara::cell

TAWARA_PLUGIN(tawara::cell::ModelBatch<tawara::cell::Ord2011>, "ord2011",
              "Human ventricular myocyte of O'Hara, Virag, Varro and Rudy 2011.")
