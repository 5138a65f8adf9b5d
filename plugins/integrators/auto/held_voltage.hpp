#pragma once

#include "tawara/linear/linear_map.hpp"
#include "tawara/simulation/domain.hpp"

#include "schedule.hpp"

namespace tawara::automatic {

/// The greatest product of step and decay rate for one stage, with a margin that damps the shortest waves.
inline constexpr double stable_stiffness = 0.9;

/// Spares diffusion the tissue that is far from any wave.
///
/// Diffusion sees each site's V as it is predicted for the middle of the cell's stride, or of a shorter time
/// if the site is stiff, and only the rows that read a new value are multiplied. Since all rows see the same
/// values at each moment, what leaves one site still reaches the other, and a wave wakes its neighbors at
/// once.
class HeldVoltage : public Stateful {
 public:
  HeldVoltage(Domain& domain, const Schedule& schedule);

  /// Whether the operator allows it, and enough sites can hold a value for long enough.
  bool pays() const { return map_ != nullptr; }

  /// For a step that is stable in one stage, and that the schedule has just planned.
  void find_drift(double dt, const Motion& motion);

  /// For when the drift is found in another way.
  void drop() { holds_ = false; }
  bool holds() const { return holds_; }

  /// Only of one that holds.
  void save_or_load(Archive& archive) override;

 private:
  const Schedule& schedule_;
  const std::vector<GlobalId>& ids_;
  Vector v_;
  IncrementalMap* map_;
  Array<const Strides::Level> stable_levels_;  // the highest at which each site may hold its value
  Vector held_;
  bool holds_ = false;
  bool has_multiplied_ = false;  // what is held
};

}  // namespace tawara::automatic
