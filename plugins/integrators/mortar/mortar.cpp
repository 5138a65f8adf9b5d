#include <fmt/core.h>

#include "tawara/input/late_value.hpp"
#include "tawara/mesh/subdomains.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/integrator.hpp"
#include "tawara/simulation/long_step.hpp"

#include "adaptive_state.hpp"
#include "tally.hpp"

namespace tawara::mortar {
namespace {

/// Pennacchio 2004: the semi-implicit step on subdomains that are fine only at the wavefront.
class Mortar : public Integrator {
 public:
  struct Options : AdaptiveState::Options {
    LateValue dt;

    void declare(Parameters& p) {
      p.add("dt", dt, "Time step; the cell models' default if left out").unit("ms").positive();
      p.add("theta", theta, "1 is backward Euler, as in the paper, and 0.5 Crank-Nicolson")
          .between(0.5, 1)
          .defaults_to(1);
      p.add("threshold", threshold,
            "A subdomain is refined while V varies over it by more than this. If left out, a tenth of the "
            "swing of V so far, and at most 10 mV")
          .unit("mV")
          .positive();
      p.add("always_refined", always_refined, "A region whose subdomains are never coarse");
      p.add("solver", solver, "For the conjugate gradients").defaults_to_json("{}");
    }
  };

  static Traits traits(const Options& /*options*/) {
    return {{feature::subdomains, feature::element_matrices}, {feature::own_cells}};
  }

  Mortar(const Options& options, const Context& context)
      : timers_(context.domain.timers()),
        state_(options, context.domain, context.log),
        dt_(options.dt.or_else(state_.cells().default_step())),
        tally_(state_.layout().parts()) {
    state_.cells().require_stable({dt_, 1, {}});
    warn_if_step_too_long(context.domain, state_.cells(), dt_, context.log);
  }

  double step_size(double /*time*/) const override { return dt_; }

  void step(double time, double dt) override {
    state_.accept_outside_changes();
    const Flags& stimulated = state_.stimulate(time, time + dt);

    // Section 3.3: refine and coarsen by the variation of V, taking the stored blocks of A and Q.
    if (std::optional<Flags> refined = state_.indicator().choose(state_.layout().refined(), stimulated)) {
      state_.remesh(std::move(*refined));
      tally_.add_change_of_mesh();
    }

    // Section 3.2: the ionic and applied currents explicitly, at the nodes of every subdomain,
    {
      const Timed timed(timers_.reaction);
      state_.react(dt);
    }

    // and then Q^T (M_t + A) Q v_M = Q^T M_t v by preconditioned conjugate gradients, and v = Q v_M.
    {
      const Timed timed(timers_.diffusion);
      const SolveReport solve = state_.diffuse(dt);
      if (!solve.converged) fail(time, dt, solve);
      tally_.add_step(state_.layout(), solve);
    }
    state_.finish_step();
  }

  void report(Summary& summary) const override {
    summary.set({"integrator", "dt"}, dt_);
    summary.set({"integrator", "threshold"}, state_.indicator().threshold());
    tally_.report(summary);
  }

  void save_or_load(Archive& archive) override {
    state_.save_or_load(archive);
    tally_.save_or_load_as("tally", archive);
  }

 private:
  [[noreturn]] void fail(double time, double dt, const SolveReport& solve) const {
    state_.require_sound(time + dt);
    throw RunError(fmt::format(
        "the solver did not converge in the step from t = {:g} ms: after {} iterations the relative "
        "residual is {:.2g}. Allow more iterations, or use a shorter dt.",
        time, solve.iterations, solve.relative_residual));
  }

  Timers& timers_;
  AdaptiveState state_;
  double dt_;
  Tally tally_;
};

}  // namespace
}  // namespace tawara::mortar

TAWARA_PLUGIN(tawara::mortar::Mortar, "mortar",
              "Semi-implicit steps on subdomains that are refined only at the wavefront, joined by mortars.")
