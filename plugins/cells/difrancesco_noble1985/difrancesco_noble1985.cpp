#include "tawara/cells/model_batch.hpp"
#include "tawara/channels/noble_channels.hpp"

namespace tawara::cell {
namespace {

using namespace noble;

/// DiFrancesco and Noble 1985, Phil Trans R Soc B 307:353.
/// The paper's seconds are ms here, and its currents are divided by the fiber's capacitance.
struct DiFrancescoNoble1985 : ModelForm {
  // clang-format off
  enum State { m, h, y_f, x, s, d, f, p, f2, Na_i, K_i, K_c, Ca_i, Ca_up, Ca_rel, state_count };
  enum Constant {
    g_Na, g_f_Na, g_f_K, i_K_max, g_K1, g_to, P_si, g_bNa, g_bCa, i_NaK_max, k_NaCa, K_o, Na_o, Ca_o,
    uptake_scale, release_scale, log_Na_o, log_Ca_o, constant_count
  };
  enum Term { outward, inward, to_rectification, univalent_field, divalent_field, term_count };
  enum Curve { k1_open, curve_count };
  enum Current { I_Na, I_f, I_K, I_K1, I_to, I_si, I_bNa, I_bCa, I_NaK, I_NaCa, current_count };
  // clang-format on
  static constexpr int gate_count = f2;

  static constexpr double per_Cm = 1.0 / 75;  // 1/nF

  // In mm^3: the cytosol of a fiber 2 mm long and 0.05 mm in radius, and the clefts between its cells.
  static constexpr double V_i = 0.9 * M_PI * 0.05 * 0.05 * 2, V_e = 0.00157;
  static constexpr double V_up = 0.05 * V_i, V_rel = 0.02 * V_i;

  /// Turns uA/uF into mM mm^3/ms of a univalent ion.
  static constexpr double flux = 1 / (1000 * per_Cm * F);

  static ModelDescription describe(const Options& /*options*/) {
    ModelDescription model;
    model.default_step = 0.02;
    model.initial_voltage = -87;
    model.state(m, {"m", "", 0.01});
    model.state(h, {"h", "", 0.8});
    model.state(y_f, {"y", "", 0.2});
    model.state(x, {"x", "", 0.01});
    model.state(s, {"s", "", 1});
    model.state(d, {"d", "", 0.005});
    model.state(f, {"f", "", 1});
    model.state(p, {"p", "", 1});
    model.state(f2, {"f2", "", 1});
    model.state(Na_i, {"Na_i", "mM", 8});
    model.state(K_i, {"K_i", "mM", 140});
    model.state(K_c, {"K_c", "mM", 4});
    model.state(Ca_i, {"Ca_i", "mM", 5e-5});
    model.state(Ca_up, {"Ca_up", "mM", 2});
    model.state(Ca_rel, {"Ca_rel", "mM", 1});

    model.parameter(g_Na, {"g_Na", "uS", 750});
    model.parameter(g_f_Na, {"g_f_Na", "uS", 3});
    model.parameter(g_f_K, {"g_f_K", "uS", 3});
    model.parameter(i_K_max, {"i_K_max", "nA", 180});
    model.parameter(g_K1, {"g_K1", "uS", 920});
    model.parameter(g_to, {"g_to", "uS/mM", 0.28});
    model.parameter(P_si, {"P_si", "nA/mM", 15});
    model.parameter(g_bNa, {"g_bNa", "uS", 0.18});
    model.parameter(g_bCa, {"g_bCa", "uS", 0.02});
    model.parameter(i_NaK_max, {"i_NaK_max", "nA", 125});
    model.parameter(k_NaCa, {"k_NaCa", "nA/mM^4", 0.02});
    model.parameter(K_o, {"K_o", "mM", 4});
    model.parameter(Na_o, {"Na_o", "mM", 140});
    model.parameter(Ca_o, {"Ca_o", "mM", 2});
    model.parameter(uptake_scale, {"uptake_scale", "", 1});
    model.parameter(release_scale, {"release_scale", "", 1});
    add_currents(model, {"i_Na", "i_f", "i_K", "i_K1", "i_to", "i_si", "i_bNa", "i_bCa", "i_NaK", "i_NaCa"});
    return model;
  }

  static void derive(const Options& /*options*/, double /*cm*/, double* c) {
    c[log_Na_o] = log(c[Na_o]);
    c[log_Ca_o] = log(c[Ca_o]);
  }

  KOKKOS_FUNCTION static void voltage_terms(double v, const double* /*c*/, Gate* gate, double* term) {
    gate[m] = sodium_activation(v);
    gate[h] = sodium_inactivation(v);
    gate[y_f] = from_rates_per_second(0.05 * exp(-0.067 * (v + 42)), 5 * bernoulli(-0.2 * (v + 42)));
    gate[x] = from_rates_per_second(0.5 * exp(0.0826 * (v + 50)) * boltzmann(0.057 * (v + 50)),
                                    1.3 * exp(-0.06 * (v + 20)) * boltzmann(-0.04 * (v + 20)));
    gate[s] = transient_outward_inactivation(v);
    gate[d] = calcium_activation(v, 1);
    gate[f] = calcium_inactivation(v, 25, 50);
    gate[p] = calcium_inactivation(v, 2.5, 5);

    term[outward] = exp(0.5 * v / RT_F);
    term[inward] = exp(-0.5 * v / RT_F);
    term[to_rectification] = 5 * bernoulli(-0.2 * (v + 10));
    term[univalent_field] = ShiftedField<1>::term(v);
    term[divalent_field] = ShiftedField<2>::term(v);
  }

  /// The inward rectifier's open fraction, by V - E_K.
  KOKKOS_FUNCTION static double curve_at(int /*which*/, double drive_K, const double* /*c*/) {
    return boltzmann(2 * (drive_K + 10) / RT_F);
  }

  static Range curve_range(int /*which*/) { return {-50, 200}; }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T sodium_reversal(const T* y, const T* c) {
    return RT_F * log((c[Na_o] + 0.12 * y[K_c]) / (y[Na_i] + 0.12 * y[K_i]));
  }

  using Fast = FastSodium<DiFrancescoNoble1985>;

  template <class Cell, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
    const auto& [v, stimulus, y, term, c, curve] = cell;

    const auto drive_K = v - RT_F * log(y[K_c] / y[K_i]);
    const auto drive_Na = v - RT_F * (c[log_Na_o] - log(y[Na_i]));
    const auto drive_Ca = v - RT_F / 2 * (c[log_Ca_o] - log(y[Ca_i]));

    const auto i_Na = Fast::current(y, c, v - sodium_reversal(y, c), out);
    const auto f_open = per_Cm * y[y_f] * saturation(y[K_c], 45);
    const auto i_f_Na = out.current(I_f, c[g_f_Na] * f_open * drive_Na);
    const auto i_f_K = out.current(I_f, c[g_f_K] * f_open * drive_K);
    const auto i_K =
        out.current(I_K, per_Cm / 140 * c[i_K_max] * y[x] * (y[K_i] - y[K_c] * square(term[inward])));
    const auto i_K1 =
        out.current(I_K1, per_Cm * c[g_K1] * saturation(y[K_c], 210) * curve(k1_open, drive_K) * drive_K);
    const auto to_open = y[s] * (0.2 + saturation(y[K_c], 10)) * saturation(y[Ca_i], 0.0005);
    const auto i_to = out.current(I_to, per_Cm * c[g_to] * to_open * term[to_rectification] *
                                            (y[K_i] * term[outward] - y[K_c] * term[inward]));
    const auto i_bNa = out.current(I_bNa, per_Cm * c[g_bNa] * drive_Na);
    const auto i_bCa = out.current(I_bCa, per_Cm * c[g_bCa] * drive_Ca);
    const auto i_NaK =
        out.current(I_NaK, per_Cm * c[i_NaK_max] * saturation(y[K_c], 1) * saturation(y[Na_i], 40));

    out.rate(f2, 0.005 * (1 - y[f2] * (1 + y[Ca_i] * (1 / 0.001))));
    const auto si_open = per_Cm * c[P_si] * y[d] * y[f] * y[f2];
    const auto i_si_Ca =
        out.current(I_si, si_open * ShiftedField<2>::drive(v, term[divalent_field], y[Ca_i], c[Ca_o]));
    const auto i_si_K =
        out.current(I_si, 0.01 * si_open * ShiftedField<1>::drive(v, term[univalent_field], y[K_i], y[K_c]));
    const auto i_si_Na = out.current(
        I_si, 0.01 * si_open * ShiftedField<1>::drive(v, term[univalent_field], y[Na_i], c[Na_o]));

    const auto loading = cube(y[Na_i]) * c[Ca_o], unloading = cube(c[Na_o]) * y[Ca_i];
    const auto i_NaCa =
        out.current(I_NaCa, per_Cm * c[k_NaCa] * (term[outward] * loading - term[inward] * unloading) /
                                ((1 + 0.001 * (loading + unloading)) * (1 + y[Ca_i] * (1 / 0.0069))));

    // Fluxes of calcium, in mM mm^3/ms.
    const auto uptake = V_i / 25 * c[uptake_scale] * y[Ca_i] * (1 - y[Ca_up] * (1 / 5.0));
    const auto transfer = V_rel / 2000 * y[p] * (y[Ca_up] - y[Ca_rel]);
    const auto release =
        V_rel / 50 * c[release_scale] * y[Ca_rel] * saturation(square(y[Ca_i]), square(0.001));

    const auto calcium = i_si_Ca + i_bCa - 2 * i_NaCa;
    const auto sodium = i_Na + i_bNa + i_f_Na + i_si_Na + 3 * (i_NaK + i_NaCa);
    const auto potassium = i_K1 + i_K + i_f_K + i_si_K + i_to - 2 * i_NaK;
    out.rate(Ca_up, (uptake - transfer) * (1 / V_up));
    out.rate(Ca_rel, (transfer - release) * (1 / V_rel));
    out.rate(Ca_i, (release - uptake - flux / 2 * calcium) * (1 / V_i));
    out.rate(Na_i, -flux / V_i * sodium);
    out.rate(K_i, -flux / V_i * potassium);
    out.rate(K_c, 0.0007 * (c[K_o] - y[K_c]) + flux / V_e * potassium);
    return sodium + potassium + calcium;
  }
};

}  // namespace
}  // namespace tawara::cell

TAWARA_PLUGIN(tawara::cell::ModelBatch<tawara::cell::DiFrancescoNoble1985>, "difrancesco_noble1985",
              "Mammalian Purkinje fiber of DiFrancesco and Noble 1985; it beats by itself.")
