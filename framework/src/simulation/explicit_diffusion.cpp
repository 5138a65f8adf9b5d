#include "tawara/simulation/explicit_diffusion.hpp"

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"

namespace tawara {

double safe_diffusion_step(Domain& domain) { return 0.9 / domain.spatial_operator().decay_bound(); }

ExplicitDiffusion::ExplicitDiffusion(Domain& domain, double dt, int substeps)
    : domain_(domain),
      dt_s_(safe_diffusion_step(domain)),
      substeps_(substeps),
      rate_("tawara::diffusion rate", domain.sites().nodes.size()) {
  Operator& diffusion = domain.spatial_operator();
  // The bound settles most cases without the cost of finding the true limit.
  if (dt * diffusion.decay_bound() <= 4 * substeps) return;
  constexpr double rounding = 1e-9;
  const double limit = 4 * substeps / diffusion.fastest_decay() * (1 + rounding);
  if (dt <= limit) return;
  const double digit = std::pow(10, std::floor(std::log10(limit)) - 3);
  throw InputError("dt",
                   fmt::format("{:g} ms is beyond the stability limit of explicit diffusion on this mesh, "
                               "{:.4g} ms. Use a shorter step or an implicit integrator.",
                               dt, std::floor(limit / digit) * digit));
}

void ExplicitDiffusion::half_step(double time, double dt) {
  const Timed timed(domain_.timers().diffusion);
  const double length = dt / (2 * substeps_);
  domain_.spatial_operator().begin_diffusion(time, time + dt / 2, domain_.voltage(), is_second_half_);
  is_second_half_ = !is_second_half_;
  for (int substep = 0; substep < substeps_; ++substep) {
    domain_.spatial_operator().diffusion_rate(time + substep * length, domain_.voltage(), rate_);
    add_scaled(length, rate_, domain_.voltage());
  }
}

void ExplicitDiffusion::report(Summary& summary) const {
  summary.set({"integrator", "dt_s"}, dt_s_);
  summary.set({"integrator", "diffusion_substeps"}, 2 * substeps_);
}

void ExplicitDiffusion::save_or_load(Archive& archive) {
  save_or_load_vector(archive, "rate", domain_.sites().ids, rate_);
}

}  // namespace tawara
