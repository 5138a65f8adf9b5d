#include "tawara/input/late_value.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/explicit_diffusion.hpp"
#include "tawara/simulation/long_step.hpp"
#include "tawara/simulation/split_integrator.hpp"

namespace tawara {
namespace {

/// Strang splitting with an Euler step of dt / 2 on each side of the cells: OST in Mountris and Pueyo 2021.
class Ost : public SplitIntegrator<ExplicitDiffusion> {
 public:
  struct Options {
    LateValue dt;

    void declare(Parameters& p) {
      p.add("dt", dt, "Time step; if left out, the cell models' default or dt_s, whichever is shorter")
          .unit("ms")
          .positive();
    }
  };

  static Traits traits(const Options& /*options*/) { return {{feature::explicit_diffusion}, {}}; }

  Ost(const Options& options, const Context& context)
      : SplitIntegrator(context.domain,
                        options.dt.or_else(std::min(context.domain.cells().default_step(),
                                                    safe_diffusion_step(context.domain))),
                        1) {
    domain_.cells().require_stable({dt_, 1, {}});
    warn_if_step_too_long(domain_, domain_.cells(), dt_, context.log);
  }

  void step(double time, double dt) override {
    diffusion_.half_step(time, dt);
    domain_.react(time, {dt, 1, {}});
    diffusion_.half_step(time + dt / 2, dt);
  }
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::Ost, "ost", "Strang splitting with explicit diffusion and one fixed step.")
