#include "tawara/cells/stride_rule.hpp"

#include <algorithm>
#include <cmath>

namespace tawara {
namespace {

int level_of(double length, double unit) {
  constexpr double rounding = 1 + 1e-9;
  return std::clamp(std::ilogb(rounding * length / unit), Strides::lowest_level, Strides::highest_level);
}

}  // namespace

CellScales strictest(const CellScales& first, const CellScales& second) {
  const auto least_known = [](double a, double b) { return a > 0 && b > 0 ? std::min(a, b) : a + b; };
  return {least_known(first.height, second.height), least_known(first.upstroke, second.upstroke),
          least_known(first.longest_step, second.longest_step), std::min(first.order, second.order)};
}

StepLimits::StepLimits(const CellScales& scales, double tolerance) {
  // Errors of second order are held by steps that follow the tolerance's root. Those of first order take
  // steps four times shorter to begin with.
  const double ratio = tolerance / usual_tolerance;
  const double scale = scales.order > 1 ? std::sqrt(ratio) : ratio / 4;
  // The foot of a wave in tissue is seldom slower than this, however slow a lone cell's upstroke is.
  const double upstroke = std::min(scales.upstroke, 0.5);
  // With fewer than four steps in the upstroke the error grows far faster than their square.
  front = std::ldexp(1, std::ilogb(std::min(scale, 1.0) * upstroke / 4.25));
  const double usual_scale = scales.order > 1 ? 1 : 0.25;
  longest = std::min(scales.longest_step * std::min(1.0, scale / usual_scale), 32 * front);
  change = scale * scales.height / 60;
  bend = scale * scale * scale * scales.height * upstroke / 600;
  share = std::min(ratio, scale) / 40;
}

StrideRule::StrideRule(const StepLimits& limits, double unit)
    : per_slope_(static_cast<float>(unit / limits.change)),
      per_bend_(static_cast<float>(unit * unit * unit / limits.bend)),
      per_pace_(static_cast<float>(unit / limits.share)),
      front_(level_of(limits.front, unit)),
      finest_(level_of(limits.front / 16, unit)),
      longest_(level_of(limits.longest, unit)) {}

int aligned_level(GlobalId units) {
  int level = 0;
  while (level < Strides::highest_level && (units >> level) % 2 == 0) ++level;
  return level;
}

}  // namespace tawara
