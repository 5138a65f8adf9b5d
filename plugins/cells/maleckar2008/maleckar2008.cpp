#include "tawara/cells/model_batch.hpp"
#include "tawara/channels/common.hpp"

namespace tawara::cell {
namespace {

/// Maleckar et al. 2008, Prog Biophys Mol Biol 98:161, and 2009, Am J Physiol Heart Circ Physiol 297:H1398.
/// The papers' seconds are ms here, and their currents are divided by the cell's capacitance.
struct Maleckar2008 : ModelForm {
  // clang-format off
  enum State {
    m, h1, h2, d_L, f_L1, f_L2, r, s, a_ur, i_ur, n, pa,
    Na_i, K_i, Ca_i, Ca_d, Na_c, K_c, Ca_c, Ca_up, Ca_rel, O_C, O_TC, O_TMgC, O_TMgMg, O_Calse, F1, F2, state_count
  };
  enum Constant {
    P_Na, g_CaL, g_to, g_Kur, g_K1, g_Kr, g_Ks, g_bNa, g_bCa, i_NaK_max, i_pCa_max, K_NaCa, I_up_max, alpha_rel,
    Na_o, K_o, Ca_o, Mg_i, ACh, ach_conductance, constant_count
  };
  enum Term { na_field, kr_open, ach_open, nak_voltage, naca_outward, naca_inward, term_count };
  enum Curve { k1_open, k1_scale, curve_count };
  enum Current {
    I_Na, I_CaL, I_to, I_Kur, I_K1, I_Kr, I_Ks, I_KACh, I_bNa, I_bCa, I_NaK, I_pCa, I_NaCa, current_count
  };
  // clang-format on
  static constexpr int gate_count = Na_i;

  static constexpr double F = 96487;
  static constexpr double RT_F = 8314 * 306.15 / F;
  static constexpr double per_Cm = 1.0 / 50;  // 1/pF

  // In nL: the cytosol, the dyad, the cleft outside the cell, and the two parts of the reticulum.
  static constexpr double Vol_i = 0.005884, Vol_d = 0.00011768, Vol_c = 0.000800224;
  static constexpr double Vol_up = 0.0003969, Vol_rel = 0.0000441;

  /// Turns pA/pF into mM nL/ms of a univalent ion.
  static constexpr double flux = 1 / (1000 * F * per_Cm);

  static ModelDescription describe(const Options& /*options*/) {
    ModelDescription model;
    model.default_step = 0.005;
    model.initial_voltage = -74.031982;
    model.state(m, {"m", "", 0.003289});
    model.state(h1, {"h1", "", 0.877202});
    model.state(h2, {"h2", "", 0.873881});
    model.state(d_L, {"d_L", "", 0.000014});
    model.state(f_L1, {"f_L1", "", 0.998597});
    model.state(f_L2, {"f_L2", "", 0.998586});
    model.state(r, {"r", "", 0.001089});
    model.state(s, {"s", "", 0.948597});
    model.state(a_ur, {"a_ur", "", 0.000367});
    model.state(i_ur, {"i_ur", "", 0.96729});
    model.state(n, {"n", "", 0.004374});
    model.state(pa, {"pa", "", 0.000053});
    model.state(Na_i, {"Na_i", "mM", 8.516766});
    model.state(K_i, {"K_i", "mM", 129.485991});
    model.state(Ca_i, {"Ca_i", "mM", 6.5e-5});
    model.state(Ca_d, {"Ca_d", "mM", 7.1e-5});
    model.state(Na_c, {"Na_c", "mM", 130.022096});
    model.state(K_c, {"K_c", "mM", 5.560224});
    model.state(Ca_c, {"Ca_c", "mM", 1.815768});
    model.state(Ca_up, {"Ca_up", "mM", 0.649195});
    model.state(Ca_rel, {"Ca_rel", "mM", 0.632613});
    model.state(O_C, {"O_C", "", 0.026766});
    model.state(O_TC, {"O_TC", "", 0.012922});
    model.state(O_TMgC, {"O_TMgC", "", 0.190369});
    model.state(O_TMgMg, {"O_TMgMg", "", 0.714463});
    model.state(O_Calse, {"O_Calse", "", 0.431547});
    model.state(F1, {"F1", "", 0.470055});
    model.state(F2, {"F2", "", 0.002814});

    model.parameter(P_Na, {"P_Na", "nL/s", 0.0018});
    model.parameter(g_CaL, {"g_CaL", "nS", 6.75});
    model.parameter(g_to, {"g_to", "nS", 8.25});
    model.parameter(g_Kur, {"g_Kur", "nS", 2.25});
    model.parameter(g_K1, {"g_K1", "nS", 3.1});
    model.parameter(g_Kr, {"g_Kr", "nS", 0.5});
    model.parameter(g_Ks, {"g_Ks", "nS", 1});
    model.parameter(g_bNa, {"g_bNa", "nS", 0.060599});
    model.parameter(g_bCa, {"g_bCa", "nS", 0.078681});
    model.parameter(i_NaK_max, {"i_NaK_max", "pA", 68.55});
    model.parameter(i_pCa_max, {"i_pCa_max", "pA", 4});
    model.parameter(K_NaCa, {"K_NaCa", "pA/mM^4", 0.0374842});
    model.parameter(I_up_max, {"I_up_max", "pA", 2800});
    model.parameter(alpha_rel, {"alpha_rel", "pA/mM", 200000});
    model.parameter(Na_o, {"Na_o", "mM", 130});
    model.parameter(K_o, {"K_o", "mM", 5.4});
    model.parameter(Ca_o, {"Ca_o", "mM", 1.8});
    model.parameter(Mg_i, {"Mg_i", "mM", 2.5});
    model.parameter(ACh, {"ACh", "uM", 0});
    add_currents(model, {"i_Na", "i_CaL", "i_to", "i_Kur", "i_K1", "i_Kr", "i_Ks", "i_KACh", "i_bNa", "i_bCa",
                         "i_NaK", "i_pCa", "i_NaCa"});
    return model;
  }

  static void derive(const Options& /*options*/, double /*cm*/, double* c) {
    c[ach_conductance] = 10 * saturation(pow(c[ACh], 0.477811), 9.13652);
  }

  KOKKOS_FUNCTION static void voltage_terms(double v, const double* /*c*/, Gate* gate, double* term) {
    gate[m] = {boltzmann(-(v + 27.12) / 8.21), 0.042 * bell((v + 25.57) / 28.8) + 0.024};
    gate[h1] = {boltzmann((v + 63.6) / 5.3), 30 * boltzmann((v + 35.1) / 3.2) + 0.3};
    gate[h2] = {gate[h1].steady, 120 * boltzmann((v + 35.1) / 3.2) + 3};
    gate[d_L] = {boltzmann(-(v + 9) / 5.8), 2.7 * bell((v + 35) / 30) + 2};
    gate[f_L1] = {boltzmann((v + 27.4) / 7.1), 161 * bell((v + 40) / 14.4) + 10};
    gate[f_L2] = {gate[f_L1].steady, 1332.3 * bell((v + 40) / 14.2) + 62.6};
    gate[r] = {boltzmann((1 - v) / 11), 3.5 * bell(v / 30) + 1.5};
    gate[s] = {boltzmann((v + 40.5) / 11.5), 25.635 * bell((v + 52.45) / 15.8827) + 14.14};
    gate[a_ur] = {boltzmann(-(v + 6) / 8.6), 9 * boltzmann((v + 5) / 12) + 0.5};
    gate[i_ur] = {boltzmann((v + 7.5) / 10), 590 * boltzmann((v + 60) / 10) + 3050};
    gate[n] = {boltzmann((19.9 - v) / 12.7), 700 + 400 * bell((v - 20) / 20)};
    gate[pa] = {boltzmann(-(v + 15) / 6), 31.18 + 217.18 * bell((v + 20.1376) / 22.1996)};

    term[na_field] = bernoulli(v / RT_F);
    term[kr_open] = boltzmann((v + 55) / 24);
    term[ach_open] = 0.0517 + 0.4516 * boltzmann((v + 59.53) / 17.18);
    term[nak_voltage] = nygren_pump_factor(v);
    term[naca_outward] = exp(0.45 * v / RT_F);
    term[naca_inward] = exp(-0.55 * v / RT_F);
  }

  /// The inward rectifier's dependence on V - E_K, and on K_c.
  KOKKOS_FUNCTION static double curve_at(int which, double x, const double* /*c*/) {
    return which == k1_open ? boltzmann(1.5 * (x + 3.6) / RT_F) : pow(x, 0.4457);
  }

  static Range curve_range(int which) { return which == k1_open ? Range{-50, 200} : Range{1, 26}; }

  /// The buffers and the reticulum, given the currents into the dyad and the cytosol and how steeply the
  /// second falls with Ca_i.
  template <class Out, class T>
  KOKKOS_FORCEINLINE_FUNCTION static void calcium_rates(const T* y, const T* c, Out& out, const T& into_dyad,
                                                        const T& into_cytosol, const T& extrusion) {
    const T calmodulin_on = 200 * (1 - y[O_C]), troponin_on = 78.4 * (1 - y[O_TC]);
    const T vacant = 1 - y[O_TMgC] - y[O_TMgMg];
    const T J_C = calmodulin_on * y[Ca_i] - 0.476 * y[O_C];
    const T J_TC = troponin_on * y[Ca_i] - 0.392 * y[O_TC];
    const T J_TMgC = 200 * vacant * y[Ca_i] - 0.0066 * y[O_TMgC];
    const T calsequestrin_on = 0.48 * (1 - y[O_Calse]);
    const T J_Calse = calsequestrin_on * y[Ca_rel] - 0.4 * y[O_Calse];
    out.rate(O_C, J_C);
    out.rate(O_TC, J_TC);
    out.rate(O_TMgC, J_TMgC);
    out.rate(O_TMgMg, 2 * c[Mg_i] * vacant - 0.666 * y[O_TMgMg]);
    out.rate(O_Calse, J_Calse);

    const T by_cytosol = square(square(saturation(y[Ca_i], 0.0003)));
    const T activation = 0.2038 * (by_cytosol + square(square(saturation(y[Ca_d], 0.003)))) * y[F1];
    out.rate(F1, 0.000815 * (1 - y[F1] - y[F2]) - activation);
    out.rate(F2, activation - (0.03396 + 0.3396 * by_cytosol) * y[F2]);

    // Fluxes of calcium, in mM nL/ms.
    const T cytosolic = y[Ca_i] * (1 / 0.0003), stored = y[Ca_up] * (1 / 0.5);
    const T uptake = flux / 2 * per_Cm * c[I_up_max] * (cytosolic - square(0.4) * stored) /
                     (cytosolic + 1 + 0.4 * (stored + 1));
    const T release_rate = flux / 2 * per_Cm * c[alpha_rel] * square(saturation(y[F2], 0.25));
    const T release = release_rate * (y[Ca_rel] - y[Ca_i]);
    const T transfer = Vol_rel / 10 * (y[Ca_up] - y[Ca_rel]);
    const T diffusion = Vol_d / 10 * (y[Ca_d] - y[Ca_i]);
    out.rate(Ca_d, (flux / 2 * into_dyad - diffusion) * (1 / Vol_d));
    out.rate(Ca_up, (uptake - transfer) * (1 / Vol_up));
    stiff_rate(out, Ca_rel, y[Ca_rel], (transfer - release) * (1 / Vol_rel) - 31 * J_Calse,
               release_rate * (1 / Vol_rel) + 31 * calsequestrin_on);
    stiff_rate(
        out, Ca_i, y[Ca_i],
        (flux / 2 * into_cytosol + diffusion + release - uptake) * (1 / Vol_i) -
            (0.045 * J_C + 0.08 * J_TC + 0.16 * J_TMgC),
        flux / (2 * Vol_i) * extrusion + 0.045 * calmodulin_on + 0.08 * troponin_on + 0.16 * 200 * vacant);
  }

  struct Fast : FastForm {
    using Currents = Numbers<I_Na>;
    using States = Numbers<m, h1, h2>;
    using Terms = Numbers<na_field>;
    enum Factor { inside, outside, factor_count };

    template <class T>
    KOKKOS_FORCEINLINE_FUNCTION static void slow_factors(const T* y, const T* /*c*/, T* slow) {
      slow[inside] = y[Na_i];
      slow[outside] = y[Na_c];
    }

    template <class Cell, class Out>
    KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
      const auto& [v, y, term, c, slow] = cell;
      const auto field = constant_field(v * (1 / RT_F), term[na_field], slow[inside], slow[outside]);
      return out.current(I_Na, per_Cm * F * c[P_Na] * cube(y[m]) * (0.9 * y[h1] + 0.1 * y[h2]) * field);
    }
  };

  template <class Cell, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
    const auto& [v, stimulus, y, term, c, curve] = cell;

    const auto drive_K = v - RT_F * log(y[K_c] / y[K_i]);
    const auto drive_Na = v - RT_F * log(y[Na_c] / y[Na_i]);
    const auto drive_Ca = v - RT_F / 2 * log(y[Ca_c] / y[Ca_i]);

    const auto i_Na = out.current(I_Na, per_Cm * F * c[P_Na] * cube(y[m]) * (0.9 * y[h1] + 0.1 * y[h2]) *
                                            constant_field(v * (1 / RT_F), term[na_field], y[Na_i], y[Na_c]));
    const auto f_Ca = saturation(y[Ca_d], 0.025);
    const auto i_CaL =
        out.current(I_CaL, per_Cm * c[g_CaL] * y[d_L] * (f_Ca * y[f_L1] + (1 - f_Ca) * y[f_L2]) * (v - 60));
    const auto i_to = out.current(I_to, per_Cm * c[g_to] * y[r] * y[s] * drive_K);
    const auto i_Kur = out.current(I_Kur, per_Cm * c[g_Kur] * y[a_ur] * y[i_ur] * drive_K);
    const auto i_K1 =
        out.current(I_K1, per_Cm * c[g_K1] * curve(k1_scale, y[K_c]) * curve(k1_open, drive_K) * drive_K);
    const auto i_Kr = out.current(I_Kr, per_Cm * c[g_Kr] * y[pa] * term[kr_open] * drive_K);
    const auto i_Ks = out.current(I_Ks, per_Cm * c[g_Ks] * y[n] * drive_K);
    const auto i_KACh = out.current(I_KACh, c[ach_conductance] * term[ach_open] * drive_K);
    const auto i_bNa = out.current(I_bNa, per_Cm * c[g_bNa] * drive_Na);
    const auto i_bCa = out.current(I_bCa, per_Cm * c[g_bCa] * drive_Ca);
    const auto i_NaK = out.current(I_NaK, per_Cm * c[i_NaK_max] * term[nak_voltage] * saturation(y[K_c], 1) *
                                              saturation(y[Na_i] * sqrt(y[Na_i]), 36.4829));
    const auto i_pCa = out.current(I_pCa, per_Cm * c[i_pCa_max] * saturation(y[Ca_i], 0.0002));

    const auto loading = cube(y[Na_i]) * y[Ca_c];
    const auto exchange = per_Cm * c[K_NaCa] / (1 + 0.0003 * (loading + cube(y[Na_c]) * y[Ca_i]));
    const auto unloading = exchange * term[naca_inward] * cube(y[Na_c]);
    const auto i_NaCa = out.current(I_NaCa, exchange * term[naca_outward] * loading - unloading * y[Ca_i]);

    const auto calcium = i_bCa + i_pCa - 2 * i_NaCa;
    const auto sodium = i_Na + i_bNa + 3 * (i_NaCa + i_NaK);
    const auto potassium = i_to + i_Kur + i_K1 + i_Kr + i_Ks - 2 * i_NaK;
    // Above 60 mV, as in a shock, the published i_CaL would draw more calcium from the dyad than it holds.
    const auto into_dyad = max(-i_CaL, 0.0);
    calcium_rates(y, c, out, into_dyad, -calcium, 2 * unloading);
    out.rate(Na_i, -flux / Vol_i * sodium);
    out.rate(K_i, -flux / Vol_i * (potassium - stimulus));
    out.rate(Na_c, (c[Na_o] - y[Na_c]) * (1 / 14300.0) + flux / Vol_c * sodium);
    out.rate(K_c, (c[K_o] - y[K_c]) * (1 / 10000.0) + flux / Vol_c * potassium);
    out.rate(Ca_c, (c[Ca_o] - y[Ca_c]) * (1 / 24700.0) + flux / (2 * Vol_c) * (calcium - into_dyad));
    return sodium + potassium + calcium + i_CaL + i_KACh;
  }
};

}  // namespace
}  // namespace tawara::cell

TAWARA_PLUGIN(tawara::cell::ModelBatch<tawara::cell::Maleckar2008>, "maleckar2008",
              "Human atrial myocyte of Maleckar et al. 2008.")
