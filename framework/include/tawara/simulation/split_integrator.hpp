#pragma once

#include "tawara/simulation/integrator.hpp"

namespace tawara {

/// All but the `step` of a method that alternates the cells with `ExplicitDiffusion` or `ImplicitDiffusion`,
/// in steps of one length.
template <class Diffusion>
class SplitIntegrator : public Integrator {
 public:
  double step_size(double /*time*/) const override { return dt_; }

  void report(Summary& summary) const override {
    summary.set({"integrator", "dt"}, dt_);
    diffusion_.report(summary);
  }

  void save_or_load(Archive& archive) override { diffusion_.save_or_load(archive); }

 protected:
  /// The arguments are those of the diffusion.
  template <class... Rest>
  SplitIntegrator(Domain& domain, double dt, const Rest&... rest)
      : domain_(domain), dt_(dt), diffusion_(domain, dt, rest...) {}

  Domain& domain_;
  double dt_;
  Diffusion diffusion_;
};

}  // namespace tawara
