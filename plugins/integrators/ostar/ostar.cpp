#include <fmt/core.h>

#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/adaptive_reaction.hpp"
#include "tawara/simulation/explicit_diffusion.hpp"
#include "tawara/simulation/split_integrator.hpp"

namespace tawara {
namespace {

/// OSTAR in Mountris and Pueyo 2021: the reaction adapts, and diffusion bounds the step.
class Ostar : public SplitIntegrator<ExplicitDiffusion> {
 public:
  using Options = AdaptiveReaction::Options;

  static Traits traits(const Options& /*options*/) { return {{feature::explicit_diffusion}, {}}; }

  Ostar(const Options& options, const Context& context)
      : SplitIntegrator(context.domain,
                        std::min(options.step(context.domain.cells()), safe_diffusion_step(context.domain)),
                        1),
        reaction_(domain_, options, dt_, context.log) {
    if (options.dt.is_given() && dt_ < options.step(domain_.cells()))
      context.log.note(fmt::format("the step is cut to dt_s, {:.4g} ms, which keeps diffusion stable", dt_));
  }

  void step(double time, double dt) override {
    diffusion_.half_step(time, dt);
    reaction_.step(time, dt);
    diffusion_.half_step(time + dt / 2, dt);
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

TAWARA_PLUGIN(tawara::Ostar, "ostar",
              "Explicit splitting in which each cell takes the substeps it needs; the step is at most dt_s.")
