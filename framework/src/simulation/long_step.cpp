#include "tawara/simulation/long_step.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "threshold/tissue_cells.hpp"

namespace tawara {
namespace {

/// Infinite in a tissue that carries no wave.
double shortest_rise_time(const Domain& domain) try {
  double shortest = HUGE_VAL;
  with_plain_cells(domain, [&](const Domain& plain) {
    const ExcitableCells excitable = excitable_cells(plain);
    for (const std::optional<Excitability>& cell : excitable.by_batch) {
      if (cell) shortest = std::min(shortest, cell->rise_time);
    }
  });
  return shortest;
} catch (const InputError&) {
  return HUGE_VAL;
}

}  // namespace

void warn_if_step_too_long(const Domain& domain, const Cells& cells, double dt, Log& log) {
  // A default step resolves the upstroke, so only a far longer one is worth a trial of the cells.
  constexpr double trusted_steps = 10;
  if (domain.mesh().facts().dimension == 0 || dt <= trusted_steps * cells.default_step()) return;
  const double rise_time = shortest_rise_time(domain);
  if (dt <= rise_time) return;
  log.warn(
      fmt::format("the step of {:g} ms is too long for these cells, whose upstroke takes about {:.2g} ms. "
                  "Waves will travel at the wrong speed or stop. Use a dt of {:.1g} ms or less, and shorter "
                  "until the speed settles.",
                  dt, rise_time, rise_time / 4));
}

}  // namespace tawara
