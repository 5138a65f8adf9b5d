#pragma once

#include "tawara/output/summary.hpp"
#include "tawara/simulation/domain.hpp"

namespace tawara {

/// dt_s, equation 3 of Mountris and Pueyo 2021: 0.45 of the step that Gershgorin's theorem shows stable.
/// Infinite if nothing conducts.
double safe_diffusion_step(Domain& domain);

/// The half steps of diffusion in Strang splitting, by forward Euler, for integrators to build on.
///
/// Each half takes its own Euler substeps, at least one, and observers see the whole step between halves.
class ExplicitDiffusion : public Stateful {
 public:
  /// Each half of dt has this many substeps. Throws InputError about "dt", with the limit, if they would be
  /// unstable.
  ExplicitDiffusion(Domain& domain, double dt, int substeps);

  /// From `time` to `time + dt / 2`.
  void half_step(double time, double dt);

  void report(Summary& summary) const;
  void save_or_load(Archive& archive) override;

 private:
  Domain& domain_;
  double dt_s_;
  int substeps_;
  bool is_second_half_ = false;
  Vector rate_;  // kept as the first guess of an operator that solves for it
};

}  // namespace tawara
