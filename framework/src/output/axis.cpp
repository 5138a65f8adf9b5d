#include "output/axis.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "tawara/output/round_step.hpp"

namespace tawara {

Axis::Axis(double low, double high, double margin, int most_intervals, double from, double to)
    : from_(from), to_(to) {
  if (low > high) low = high = 0;
  const bool is_flat = high - low <= 1e-9 * std::abs(high) + 1 / largest;
  const double flat_room = std::abs(high) > 1 / largest ? 0.1 * std::abs(high) : 1;
  const double room = is_flat ? flat_room : margin * (high - low);
  low_ = low - room;
  high_ = high + room;
  step_ = round_step((high_ - low_) / most_intervals);
}

std::vector<double> Axis::ticks() const {
  constexpr double slack = 1e-9;  // of a step, so that rounding loses no tick at an end
  std::vector<double> values;
  for (auto k = std::llround(std::ceil(low_ / step_ - slack));
       static_cast<double>(k) <= high_ / step_ + slack; ++k)
    values.push_back(static_cast<double>(k) * step_);
  return values;
}

std::string Axis::text(double tick) const {
  if (step_ < 1e-6 || step_ > 1e6) return fmt::format("{:.10g}", tick);
  return fmt::format("{:.{}f}", tick, std::max(0, static_cast<int>(std::ceil(-std::log10(step_) - 1e-9))));
}

}  // namespace tawara
