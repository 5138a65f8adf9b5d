#include "tawara/input/late_value.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/implicit_diffusion.hpp"
#include "tawara/simulation/long_step.hpp"
#include "tawara/simulation/split_integrator.hpp"

namespace tawara {
namespace {

class SemiImplicit : public SplitIntegrator<ImplicitDiffusion> {
 public:
  enum class Splitting { godunov, strang };

  struct Options {
    LateValue dt;
    double theta = 0;
    Splitting splitting = Splitting::godunov;
    SolverChoice solver;

    void declare(Parameters& p) {
      p.add("dt", dt, "Time step; the cell models' default if left out").unit("ms").positive();
      p.add("theta", theta, "0.5 is Crank-Nicolson and 1 is backward Euler").between(0.5, 1).defaults_to(0.5);
      p.choice("splitting", splitting, {{"godunov", Splitting::godunov}, {"strang", Splitting::strang}},
               "The cells take one step before diffusion, or half a step on each side of it")
          .defaults_to("godunov");
      p.add("solver", solver, "The linear solver; if left out, the one that suits the operator");
    }
  };

  static Traits traits(const Options& /*options*/) { return {{feature::implicit_diffusion}, {}}; }

  SemiImplicit(const Options& options, const Context& context)
      : SplitIntegrator(context.domain, options.dt.or_else(context.domain.cells().default_step()),
                        options.solver, options.theta),
        splitting_(options.splitting) {
    domain_.cells().require_stable({dt_, splitting_ == Splitting::strang ? 2 : 1, {}});
    warn_if_step_too_long(domain_, domain_.cells(), dt_, context.log);
  }

  void step(double time, double dt) override {
    const double before = splitting_ == Splitting::strang ? dt / 2 : dt;
    domain_.react(time, {before, 1, {}});
    diffusion_.step(time, dt);
    if (splitting_ == Splitting::strang) domain_.react(time + before, {dt / 2, 1, {}});
  }

 private:
  Splitting splitting_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::SemiImplicit, "semi_implicit",
              "Explicit cells with implicit diffusion by the theta method.")
