#pragma once

#include "support/live_run.hpp"

namespace tawara::test {

/// The monodomain problem of Pathmanathan and Gray 2014 on a unit box, solved to t = 1.
struct ManufacturedRun {
  /// The box has `cells` along each axis. It is turned in space, so that lines and sheets lie askew in 3D.
  ManufacturedRun(Shape shape, int cells, const Words& changes, bool turned = false);

  std::vector<double> v;
  std::vector<double> v_by_id;  // a stored mesh orders its nodes by their places
  std::vector<double> exact_v;
  std::vector<double> phi_e;  // if the operator has it
  double error = 0;           // the root mean square over the nodes
};

}  // namespace tawara::test
