#include "tawara/cells/model_batch.hpp"
#include "tawara/channels/noble_channels.hpp"

namespace tawara::cell {
namespace {

using namespace noble;

/// Noble, Varghese, Kohl and Noble 1998, Can J Cardiol 14:123, without stretch or acetylcholine.
/// The paper's seconds are ms here, and its currents are divided by the cell's capacitance.
struct Noble1998 : ModelForm {
  // clang-format off
  enum State {
    m, h, xr1, xr2, xs, d, f, s, r,
    f2, f2ds, ActFrac, ProdFrac, Na_i, K_i, Ca_i, Ca_ds, Ca_up, Ca_rel, Ca_Calmod, Ca_Trop, state_count
  };
  enum Constant {
    g_Na, g_pNa, g_bNa, g_K1, g_Kr1, g_Kr2, g_Ks, g_to, P_CaL, g_bCa, i_NaK_max, k_NaCa, K_o, Na_o, Ca_o,
    FrICa, FRiNaCa, alpha_up, beta_up, K_m_rel, K_leak_rate,
    k1_conductance, nak_limit, log_K_o, log_Na_o, log_Ca_o, log_Ks_o, log_mh_o, constant_count
  };
  enum Term { kr_open, pna_open, univalent_field, divalent_field, naca_outward, naca_inward, release_speed, term_count };
  enum Curve { k1_open, curve_count };
  enum Current { I_Na, I_pNa, I_bNa, I_K1, I_Kr, I_Ks, I_to, I_CaL, I_bCa, I_NaK, I_NaCa, current_count };
  // clang-format on
  static constexpr int gate_count = f2;

  static constexpr double per_Cm = 1 / 0.095;  // 1/nF
  static constexpr double P_kna = 0.03;

  // Shares of the cell's volume; that of the dyadic space is a share of the cytosol.
  static constexpr double cytosol = 0.49, uptake_store = 0.01, release_store = 0.1, dyad = 0.1;

  /// Turns uA/uF into mM/ms of a univalent ion in the cytosol.
  static constexpr double flux = 1 / (1000 * per_Cm * F * cytosol * M_PI * 0.012 * 0.012 * 0.074);

  static ModelDescription describe(const Options& /*options*/) {
    ModelDescription model;
    model.default_step = 0.02;
    model.initial_voltage = -92.849333;
    model.state(m, {"m", "", 0.0016203});
    model.state(h, {"h", "", 0.9944036});
    model.state(xr1, {"xr1", "", 1.03e-5});
    model.state(xr2, {"xr2", "", 2e-7});
    model.state(xs, {"xs", "", 0.001302});
    model.state(d, {"d", "", 0});
    model.state(f, {"f", "", 1});
    model.state(s, {"s", "", 0.9948645});
    model.state(r, {"r", "", 0});
    model.state(f2, {"f2", "", 0.9349197});
    model.state(f2ds, {"f2ds", "", 0.9651958});
    model.state(ActFrac, {"ActFrac", "", 0.0042614});
    model.state(ProdFrac, {"ProdFrac", "", 0.4068154});
    model.state(Na_i, {"Na_i", "mM", 7.3321223});
    model.state(K_i, {"K_i", "mM", 136.5644281});
    model.state(Ca_i, {"Ca_i", "mM", 1.4e-5});
    model.state(Ca_ds, {"Ca_ds", "mM", 1.88e-5});
    model.state(Ca_up, {"Ca_up", "mM", 0.4531889});
    model.state(Ca_rel, {"Ca_rel", "mM", 0.4481927});
    model.state(Ca_Calmod, {"Ca_Calmod", "mM", 0.0005555});
    model.state(Ca_Trop, {"Ca_Trop", "mM", 0.0003542});

    model.parameter(g_Na, {"g_Na", "uS", 2.5});
    model.parameter(g_pNa, {"g_pNa", "uS", 0.004});
    model.parameter(g_bNa, {"g_bNa", "uS", 0.0006});
    model.parameter(g_K1, {"g_K1", "uS", 0.5});
    model.parameter(g_Kr1, {"g_Kr1", "uS", 0.0021});
    model.parameter(g_Kr2, {"g_Kr2", "uS", 0.0013});
    model.parameter(g_Ks, {"g_Ks", "uS", 0.0026});
    model.parameter(g_to, {"g_to", "uS", 0.005});
    model.parameter(P_CaL, {"P_CaL", "nA/mM", 0.1});
    model.parameter(g_bCa, {"g_bCa", "uS", 0.00025});
    model.parameter(i_NaK_max, {"i_NaK_max", "nA", 0.7});
    model.parameter(k_NaCa, {"k_NaCa", "nA/mM^4", 0.0005});
    model.parameter(K_o, {"K_o", "mM", 4});
    model.parameter(Na_o, {"Na_o", "mM", 140});
    model.parameter(Ca_o, {"Ca_o", "mM", 2});
    model.parameter(FrICa, {"FrICa", "", 1});
    model.parameter(FRiNaCa, {"FRiNaCa", "", 0.001});
    model.parameter(alpha_up, {"alpha_up", "mM/s", 0.4});
    model.parameter(beta_up, {"beta_up", "mM/s", 0.03});
    model.parameter(K_m_rel, {"K_m_rel", "1/s", 250});
    model.parameter(K_leak_rate, {"K_leak_rate", "1/s", 0.05});
    add_currents(model, {"i_Na", "i_pNa", "i_bNa", "i_K1", "i_Kr", "i_Ks", "i_to", "i_CaL", "i_bCa", "i_NaK",
                         "i_NaCa"});
    return model;
  }

  static void derive(const Options& /*options*/, double /*cm*/, double* c) {
    c[k1_conductance] = per_Cm * c[g_K1] * saturation(c[K_o], 10);
    c[nak_limit] = per_Cm * c[i_NaK_max] * saturation(c[K_o], 1);
    c[log_K_o] = log(c[K_o]);
    c[log_Na_o] = log(c[Na_o]);
    c[log_Ca_o] = log(c[Ca_o]);
    c[log_Ks_o] = log(c[K_o] + P_kna * c[Na_o]);
    c[log_mh_o] = log(c[Na_o] + 0.12 * c[K_o]);
  }

  KOKKOS_FUNCTION static void voltage_terms(double v, const double* /*c*/, Gate* gate, double* term) {
    gate[m] = sodium_activation(v);
    gate[h] = sodium_inactivation(v);
    gate[xr1] = from_rates_per_second(50 * boltzmann((5 - v) / 9), 0.05 * exp((20 - v) / 15));
    gate[xr2] = from_rates_per_second(50 * boltzmann((5 - v) / 9), 0.4 * exp(-cube((v + 30) / 30)));
    gate[xs] = from_rates_per_second(14 * boltzmann((40 - v) / 9), exp(-v / 45));
    gate[d] = calcium_activation(v, 3);
    gate[f] = calcium_inactivation(v, 0.3 * 25, 0.3 * 12);
    gate[s] = transient_outward_inactivation(v);
    gate[r] = {boltzmann(-(v + 4) / 5), 1 / 0.333};

    term[kr_open] = boltzmann((v + 9) / 22.4);
    term[pna_open] = boltzmann(-(v + 52) / 8);
    term[univalent_field] = ShiftedField<1>::term(v);
    term[divalent_field] = ShiftedField<2>::term(v);
    term[naca_outward] = exp(0.5 * v / RT_F);
    term[naca_inward] = exp(-0.5 * v / RT_F);
    term[release_speed] = v < -50 ? 5 : 1;
  }

  /// The inward rectifier's open fraction, by V - E_K.
  KOKKOS_FUNCTION static double curve_at(int /*which*/, double drive_K, const double* /*c*/) {
    return boltzmann(1.25 * (drive_K - 10) / RT_F);
  }

  static Range curve_range(int /*which*/) { return {-50, 200}; }

  /// The buffers and the reticulum, given the currents into the dyad and the cytosol and how steeply the
  /// second falls with Ca_i.
  template <class Out, class T>
  KOKKOS_FORCEINLINE_FUNCTION static void calcium_rates(const T* y, const T* term, const T* c, Out& out,
                                                        const T& into_dyad, const T& into_cytosol,
                                                        const T& extrusion) {
    const T by_cytosol = saturation(y[Ca_i], 0.0005);
    const T activation = 0.5 * square(by_cytosol + (1 - by_cytosol) * saturation(y[Ca_ds], 0.01));
    const T inactivation = 0.06 + activation;
    out.rate(ActFrac,
             term[release_speed] * (activation * (1 - y[ActFrac] - y[ProdFrac]) - inactivation * y[ActFrac]));
    out.rate(ProdFrac, term[release_speed] * (inactivation * y[ActFrac] - 0.001 * y[ProdFrac]));

    const T release =
        0.001 * (c[K_m_rel] * square(saturation(y[ActFrac], 0.25)) + c[K_leak_rate]) * y[Ca_rel];
    const T stored = 0.0003 * 0.4 / 0.5 * y[Ca_up];
    const T uptake =
        0.001 * (c[alpha_up] * y[Ca_i] - c[beta_up] * stored) / (y[Ca_i] + stored + 0.0003 * 1.4);
    const T transfer = 0.05 * (y[Ca_up] - y[Ca_rel]);
    const T decay = 0.01 * y[Ca_ds];
    out.rate(Ca_up, cytosol / uptake_store * uptake - transfer);
    out.rate(Ca_rel, uptake_store / release_store * transfer - release);
    out.rate(Ca_ds, flux / (2 * dyad) * into_dyad - decay);

    const T calmodulin_on = 100 * (0.02 - y[Ca_Calmod]), troponin_on = 100 * (0.05 - y[Ca_Trop]);
    const T to_calmodulin = calmodulin_on * y[Ca_i] - 0.05 * y[Ca_Calmod];
    const T to_troponin = troponin_on * y[Ca_i] - 0.2 * y[Ca_Trop];
    out.rate(Ca_Calmod, to_calmodulin);
    out.rate(Ca_Trop, to_troponin);
    stiff_rate(out, Ca_i, y[Ca_i],
               flux / 2 * into_cytosol + dyad * decay + release_store / cytosol * release - uptake -
                   to_calmodulin - to_troponin,
               flux / 2 * extrusion + calmodulin_on + troponin_on);
  }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T sodium_reversal(const T* y, const T* c) {
    return RT_F * (c[log_mh_o] - log(y[Na_i] + 0.12 * y[K_i]));
  }

  using Fast = FastSodium<Noble1998>;

  template <class Cell, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
    const auto& [v, stimulus, y, term, c, curve] = cell;

    const auto drive_K = v - RT_F * (c[log_K_o] - log(y[K_i]));
    const auto drive_Na = v - RT_F * (c[log_Na_o] - log(y[Na_i]));
    const auto drive_Ks = v - RT_F * (c[log_Ks_o] - log(y[K_i] + P_kna * y[Na_i]));
    const auto drive_Ca = v - RT_F / 2 * (c[log_Ca_o] - log(y[Ca_i]));

    const auto i_Na = Fast::current(y, c, v - sodium_reversal(y, c), out);
    const auto i_pNa = out.current(I_pNa, per_Cm * c[g_pNa] * term[pna_open] * drive_Na);
    const auto i_bNa = out.current(I_bNa, per_Cm * c[g_bNa] * drive_Na);
    const auto i_K1 = out.current(I_K1, c[k1_conductance] * curve(k1_open, drive_K) * drive_K);
    const auto i_Kr =
        out.current(I_Kr, per_Cm * (c[g_Kr1] * y[xr1] + c[g_Kr2] * y[xr2]) * term[kr_open] * drive_K);
    const auto i_Ks = out.current(I_Ks, per_Cm * c[g_Ks] * square(y[xs]) * drive_Ks);
    const auto i_to = out.current(I_to, per_Cm * c[g_to] * y[r] * y[s] * drive_K);
    const auto i_bCa = out.current(I_bCa, per_Cm * c[g_bCa] * drive_Ca);
    const auto i_NaK = out.current(I_NaK, c[nak_limit] * saturation(y[Na_i], 40));

    // The L-type channels open into the dyadic space or the cytosol, and pass all three ions.
    out.rate(f2, 0.001 * (1 - saturation(y[Ca_i], 1e5) - y[f2]));
    out.rate(f2ds, 0.02 * (1 - saturation(y[Ca_ds], 0.001) - y[f2ds]));
    const auto gated = per_Cm * c[P_CaL] * y[d] * y[f];
    const auto open_ds = gated * c[FrICa] * y[f2ds], open_cyt = gated * (1 - c[FrICa]) * y[f2];
    const auto field_Ca = ShiftedField<2>::drive(v, term[divalent_field], y[Ca_i], c[Ca_o]);
    const auto field_K = ShiftedField<1>::drive(v, term[univalent_field], y[K_i], c[K_o]);
    const auto field_Na = ShiftedField<1>::drive(v, term[univalent_field], y[Na_i], c[Na_o]);
    const auto i_CaL_ds = out.current(I_CaL, open_ds * field_Ca);
    const auto i_CaL_cyt = out.current(I_CaL, open_cyt * field_Ca);
    const auto i_CaL_K = out.current(I_CaL, 0.002 * (open_ds + open_cyt) * field_K);
    const auto i_CaL_Na = out.current(I_CaL, 0.01 * (open_ds + open_cyt) * field_Na);

    const auto loading = per_Cm * c[k_NaCa] * term[naca_outward] * cube(y[Na_i]) * c[Ca_o];
    const auto unloading = per_Cm * c[k_NaCa] * term[naca_inward] * cube(c[Na_o]);
    const auto active_cyt = (1 - c[FRiNaCa]) * 0.0069 / (0.0069 + y[Ca_i]);
    const auto active_ds = c[FRiNaCa] * 0.0069 / (0.0069 + y[Ca_ds]);
    const auto i_NaCa_cyt = out.current(I_NaCa, active_cyt * (loading - unloading * y[Ca_i]));
    const auto i_NaCa = i_NaCa_cyt + out.current(I_NaCa, active_ds * (loading - unloading * y[Ca_ds]));

    const auto sodium = i_Na + i_pNa + i_bNa + i_CaL_Na;
    const auto potassium = i_K1 + i_Kr + i_Ks + i_to + i_CaL_K;
    calcium_rates(y, term, c, out, -i_CaL_ds, 2 * i_NaCa - i_CaL_cyt - i_bCa, 2 * active_cyt * unloading);
    out.rate(Na_i, -flux * (sodium + 3 * (i_NaK + i_NaCa_cyt)));
    out.rate(K_i, -flux * (potassium - 2 * i_NaK));
    return sodium + potassium + i_CaL_ds + i_CaL_cyt + i_bCa + i_NaK + i_NaCa;
  }
};

}  // namespace
}  // namespace tawara::cell

TAWARA_PLUGIN(tawara::cell::ModelBatch<tawara::cell::Noble1998>, "noble1998",
              "Guinea pig ventricular myocyte of Noble, Varghese, Kohl and Noble 1998.")
