#pragma once

#include "tawara/simulation/domain.hpp"

#include "schedule.hpp"

namespace tawara::automatic {

/// Scales that suit all the domain's models.
CellScales scales_of(const Cells& cells);

/// The cells' half of a step: it renews their rates, and leaves V as it is.
class Reaction {
 public:
  explicit Reaction(Domain& domain);

  /// By site, or empty.
  ConstVector stimulus_over(double from, double to);

  /// A model that cannot stride takes `plain` with all its cells, whatever their levels.
  void stride(double unit, const Array<Strides::Level>& levels, const CellStep& plain,
              const ConstVector& stimulus, const Motion& motion);

 private:
  Domain& domain_;
  Indices nodes_;  // of the sites; empty if each node is one site
  Vector stimulus_;
  Vector scratch_v_;  // for a plain model that has all the sites
};

}  // namespace tawara::automatic
