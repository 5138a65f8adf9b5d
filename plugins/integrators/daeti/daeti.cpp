#include <fmt/core.h>

#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/adaptive_reaction.hpp"
#include "tawara/simulation/explicit_diffusion.hpp"
#include "tawara/simulation/split_integrator.hpp"

namespace tawara {
namespace {

/// Each half step has l = floor(dt / 2 dt_s) substeps. They may be almost 2 dt_s long, which dt_s allows for.
int diffusion_substeps(double dt, double dt_s) {
  const double l = std::max(1.0, std::floor(dt / (2 * dt_s)));
  constexpr double most = 1e6;
  if (l > most) {
    throw InputError("dt",
                     fmt::format("is {:.3g} times dt_s. Check the mesh's unit and its smallest elements, "
                                 "or use an implicit integrator.",
                                 dt / dt_s));
  }
  return static_cast<int>(l);
}

/// Dual adaptive explicit time integration: Mountris and Pueyo 2021, section 2.
class Daeti : public SplitIntegrator<ExplicitDiffusion> {
 public:
  using Options = AdaptiveReaction::Options;

  static Traits traits(const Options& /*options*/) { return {{feature::explicit_diffusion}, {}}; }

  Daeti(const Options& options, const Context& context)
      : SplitIntegrator(
            context.domain, options.step(context.domain.cells()),
            diffusion_substeps(options.step(context.domain.cells()), safe_diffusion_step(context.domain))),
        reaction_(domain_, options, dt_, context.log) {}

  void step(double time, double dt) override {
    diffusion_.half_step(time, dt);           // step I: l substeps
    reaction_.step(time, dt);                 // step II: k substeps, each cell its own k
    diffusion_.half_step(time + dt / 2, dt);  // step III: l substeps
  }

  void report(Summary& summary) const override {
    SplitIntegrator::report(summary);
    reaction_.report(summary);
  }

 private:
  AdaptiveReaction reaction_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(
    tawara::Daeti, "daeti",
    "Explicit splitting with long steps, in which diffusion and each cell take the substeps they need.")
