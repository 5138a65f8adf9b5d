#include "threshold/tissue_trial.hpp"

#include <algorithm>

#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"

namespace tawara {
namespace {

double shortest_trial_step(const Cells& cells) {
  double dt = HUGE_VAL;
  for (const Cells::Batch& batch : cells.batches()) dt = std::min(dt, trial_step(*batch.model));
  return dt;
}

}  // namespace

TissueTrial::TissueTrial(Domain& domain, std::vector<Node> nodes, const Excitability& scale, double rest)
    : domain_(domain),
      nodes_(std::move(nodes)),
      scale_(scale),
      dt_(shortest_trial_step(domain.cells())),
      rate_("tawara::trial rate", domain.sites().nodes.size()) {
  // Beyond this many, a solve is cheaper.
  constexpr double most_substeps = 20;
  const Recipe<Operator>& recipe = domain.settings().spatial_operator;
  const double substeps =
      recipe.offers(feature::explicit_diffusion) ? dt_ * domain.spatial_operator().decay_bound() : HUGE_VAL;
  if (substeps > most_substeps && recipe.offers(feature::implicit_diffusion)) {
    const Input no_solver = Input::from_text("{}", recipe.place().registry())["solver"];
    implicit_.emplace(domain, dt_, read_settings<LateRecipe<LinearSolver>>(no_solver), 1);
  } else {
    diffusion_substeps_ = static_cast<int>(std::ceil(substeps));
  }
  for (int k = 0; (k + 0.5) * dt_ < rest; ++k) step(k * dt_, {});
  at_rest_.emplace(domain);
  if (implicit_) solver_at_rest_.emplace(*implicit_);
  resting_v_ = to_host(domain.nodal_voltage());
}

void TissueTrial::step(double time, const ConstVector& stimulus) {
  domain_.cells().advance({dt_, 1, {}}, stimulus);
  if (implicit_) implicit_->step(time, dt_);
  if (diffusion_substeps_ > 0)
    domain_.spatial_operator().begin_diffusion(time, time + dt_, domain_.voltage(), true);
  for (int k = 0; k < diffusion_substeps_; ++k) {
    domain_.spatial_operator().diffusion_rate(time, domain_.voltage(), rate_);
    add_scaled(dt_ / diffusion_substeps_, rate_, domain_.voltage());
  }
}

TissueTrial::Census TissueTrial::census(std::vector<bool>& has_fired) const {
  const std::vector<double> v = to_host(domain_.nodal_voltage());
  Census found;
  for (int node = 0; node < count(nodes_); ++node) {
    const std::optional<Excitability>& cell = nodes_[node].cell;
    if (!cell) continue;
    if (v[node] > cell->level()) has_fired[node] = true;
    if (has_fired[node]) ++found.fired;
    if (has_fired[node] && nodes_[node].is_far) ++found.far_and_fired;
    if (v[node] > resting_v_[node] + 0.4 * cell->kick) ++found.able_to_fire;
  }
  std::vector<double> counts{found.fired, found.far_and_fired, found.able_to_fire};
  domain_.mesh().comm().sum_each(counts);
  return {counts[0], counts[1], counts[2]};
}

Response TissueTrial::response(double amplitude, double duration) try {
  at_rest_->restore();
  if (implicit_) solver_at_rest_->restore();
  std::vector<double> amplitudes;
  for (const Node& node : nodes_) amplitudes.push_back(node.is_stimulated ? amplitude : 0);
  const ConstVector whole_pulse = to_device("tawara::trial pulse", amplitudes);
  const Vector stimulus("tawara::trial stimulus", nodes_.size());
  const PulseTrain pulse{0, duration, {}, {}};

  const auto steps_per_look = static_cast<int>(std::ceil(scale_.rise_time / dt_));
  std::vector<bool> has_fired(nodes_.size());
  double fired = 0, last_news = duration;
  for (int k = 1;; ++k) {
    const double time = k * dt_, share = pulse.share_of(time - dt_, time);
    if (share > 0) combine(share, whole_pulse, 0, stimulus);
    step(time - dt_, share > 0 ? stimulus : Vector());
    if (k % steps_per_look != 0) continue;

    domain_.require_sound(time);
    const Census found = census(has_fired);
    if (found.far_and_fired > 0) return Response::fired;
    if (found.fired > fired) last_news = std::max(last_news, time);
    fired = found.fired;
    if (time >= duration && (found.able_to_fire == 0 || time > last_news + scale_.patience()))
      return Response::none;
  }
} catch (const RunError&) {
  return Response::blew_up;
}

}  // namespace tawara
