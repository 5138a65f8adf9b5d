#include "tawara/cells/model_batch.hpp"

namespace {

using namespace tawara;

/// Mitchell and Schaeffer 2003, with u = (V + 85 mV) / 120 mV. Times are in ms and currents in uA/uF.
struct MyPlugin : cell::ModelForm {
  enum State { h, state_count };  // gates first
  enum Constant { tau_in, tau_out, tau_open, tau_close, u_gate, constant_count };
  enum Current { inward, outward, current_count };
  static constexpr int gate_count = 1;
  static constexpr double v_rest = -85, height = 120;

  static ModelDescription describe(const Options& /*options*/) {
    ModelDescription model;
    model.initial_voltage = v_rest;
    model.default_step = 0.05;
    model.state(h, {"h", "", 1});
    model.parameter(tau_in, {"tau_in", "ms", 0.3});
    model.parameter(tau_out, {"tau_out", "ms", 6});
    model.parameter(tau_open, {"tau_open", "ms", 120});
    model.parameter(tau_close, {"tau_close", "ms", 150});
    model.parameter(u_gate, {"u_gate", "", 0.13});
    model.current(inward, "i_in");
    model.current(outward, "i_out");
    return model;
  }

  /// Each gate's steady state and time constant. This is tabulated, so it may branch.
  KOKKOS_FUNCTION static void voltage_terms(double v, const double* c, cell::Gate* gate, double* /*term*/) {
    const bool is_open = (v - v_rest) / height < c[u_gate];
    gate[h] = {is_open ? 1.0 : 0.0, is_open ? c[tau_open] : c[tau_close]};
  }

  /// The total current, outward positive. This runs on several cells at once.
  template <class Cell, class Out>
  KOKKOS_FORCEINLINE_FUNCTION static auto rates(const Cell& cell, Out& out) {
    const auto u = (cell.v - v_rest) / height;
    return out.current(inward, height * cell.y[h] * u * u * (u - 1) / cell.c[tau_in]) +
           out.current(outward, height * u / cell.c[tau_out]);
  }
};

}  // namespace

TAWARA_PLUGIN(tawara::cell::ModelBatch<MyPlugin>, "my_plugin", "Two currents and one gate.")
