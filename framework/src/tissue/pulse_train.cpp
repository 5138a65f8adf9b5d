#include "tawara/tissue/pulse_train.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tawara/support/error.hpp"

namespace tawara {

double PulseTrain::share_of(double from, double to) const {
  const auto time_on_before = [&](double time) {
    const double elapsed = std::max(0.0, time - start);
    const double earlier =
        period ? std::min(std::floor(elapsed / *period), pulses ? *pulses - 1.0 : HUGE_VAL) : 0;
    return earlier * duration + std::clamp(elapsed - earlier * period.value_or(0), 0.0, duration);
  };
  const double on = time_on_before(to) - time_on_before(from);
  // An edge that misses a step's end by rounding alone is taken to be on it.
  const double rounding = 8 * std::numeric_limits<double>::epsilon() * to;
  if (on <= rounding) return 0;
  return on >= to - from - rounding ? 1 : on / (to - from);
}

void PulseTrain::require_sound() const {
  if (pulses.value_or(1) > 1 && !period) throw InputError("several pulses need a \"period\".");
  if (period && *period < duration)
    throw InputError("the period is shorter than the duration, so the pulses would overlap.");
}

double PulseTrain::next_edge_after(double time) const {
  const double now = time * (1 + 8 * std::numeric_limits<double>::epsilon());
  const double last = period ? (pulses ? *pulses - 1.0 : HUGE_VAL) : 0;
  const double current = period ? std::clamp(std::floor((now - start) / *period), 0.0, last) : 0;
  for (const double pulse : {current, std::min(current + 1, last)}) {
    const double begins = start + pulse * period.value_or(0);
    if (begins > now) return begins;
    if (begins + duration > now) return begins + duration;
  }
  return HUGE_VAL;
}

}  // namespace tawara
