#include "tawara/simulation/adaptive_reaction.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/simulation/long_step.hpp"

namespace tawara {

int fewest_stable_substeps(Cells& cells, double dt, std::optional<Scheme> scheme, Log& log) {
  const double stable = cells.stable_step(dt, scheme);
  if (stable >= dt) return 1;
  // The limit is that of a lone cell, and one in tissue may be stiffer.
  constexpr double margin = 0.9;
  const auto fewest = static_cast<int>(std::ceil(dt / (margin * stable)));
  log.note(fmt::format("the cells are stable only up to {:.3g} ms, so each takes at least {} substeps",
                       stable, fewest));
  return fewest;
}

void AdaptiveReaction::Options::declare(Parameters& parameters) {
  parameters.add("dt", dt, "Time step; ten times dt_0 if left out").unit("ms").positive();
  parameters
      .add("dt_0", dt_0, "The cells' shortest substep; if left out, 0.01 or the models' default if shorter")
      .unit("ms")
      .positive();
}

double AdaptiveReaction::Options::shortest_substep(const Cells& cells) const {
  return dt_0.or_else(std::min(0.01, cells.default_step()));
}

double AdaptiveReaction::Options::step(const Cells& cells) const {
  return dt.or_else(10 * shortest_substep(cells));
}

AdaptiveReaction::AdaptiveReaction(Domain& domain, const Options& options, double dt, Log& log)
    : domain_(domain) {
  constexpr double rounding = 1e-9;  // 0.03 / 0.01 is just under 3
  constexpr double most_substeps = 1000;
  const double k_max = std::floor(dt / options.shortest_substep(domain.cells()) + rounding);
  if (k_max > most_substeps)
    throw InputError("dt",
                     fmt::format("must be at most {} times dt_0, and is {:g} times.", most_substeps, k_max));
  rule_.rising = 5;
  rule_.falling = 1;
  rule_.per_slope = 1;
  rule_.most = std::max(1, static_cast<int>(k_max));
  domain.cells().require_stable({dt, rule_.most, {}});
  rule_.fewest = std::min(rule_.most, fewest_stable_substeps(domain.cells(), dt, {}, log));
  warn_if_step_too_long(domain, domain.cells(), dt, log);
}

void AdaptiveReaction::step(double time, double dt) {
  if (rule_.fewest == rule_.most) return domain_.react(time, {dt, rule_.most, {}});
  domain_.react(time, dt, rule_);
}

void AdaptiveReaction::report(Summary& summary) const {
  summary.set({"integrator", "k_max"}, rule_.most);
  summary.set({"integrator", "mean_substeps"}, domain_.cells().mean_substeps());
}

}  // namespace tawara
