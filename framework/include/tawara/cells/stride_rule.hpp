#pragma once

#include "tawara/cells/singles.hpp"
#include "tawara/cells/strides.hpp"

namespace tawara {

/// The lengths, in ms, and the changes of V that a tolerance allows a model.
struct StepLimits {
  static constexpr double usual_tolerance = 0.01;

  StepLimits(const CellScales& scales, double tolerance);

  double front;    // a power of two: the step of diffusion under a wave
  double longest;  // of a cell
  double change;   // of V in one long step, in mV
  double bend;     // the greatest product of a step's cube and the second derivative of V
  double share;    // of its size, by which a state other than a gate moves in one long step
};

/// Chooses the level of a cell's next stride. It takes `float`s or Singles, and has no branches.
class StrideRule {
 public:
  StrideRule(const StepLimits& limits, double unit);

  /// From dV/dt, the change in the cell's own rate per ms, and the pace of its states; of either sign.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION auto operator()(Real slope, Real bend, Real pace) const {
    using namespace singles;
    const auto by_slope = -1 - floor_log2(slope * per_slope_);
    // A third, rounded down, of a number that the offset keeps positive.
    const auto by_bend = ((3 * 64 - 1 - floor_log2(bend * per_bend_)) * 21846 >> 16) - 64;
    const auto by_pace = greater(-1 - floor_log2(pace * per_pace_), front_);
    // The slope guards the approach of a wave. Within the upstroke the bend decides, except in a shock.
    constexpr int shock_levels = 3;
    const auto guarded = greater(by_slope, lesser(by_slope + shock_levels, front_));
    return lesser(greater(lesser(guarded, by_bend), finest_), lesser(by_pace, longest_));
  }

  int finest() const { return finest_ < longest_ ? finest_ : longest_; }

 private:
  float per_slope_;
  float per_bend_;
  float per_pace_;
  int front_;
  int finest_;
  int longest_;
};

/// The highest level at which a stride may start after so many units, so that equal strides start together.
int aligned_level(GlobalId units);

}  // namespace tawara
