#pragma once

#include <optional>
#include <vector>

#include "tawara/tissue/cells.hpp"

namespace tawara {

/// Consecutive owned nodes.
struct NodeRun {
  int first = 0;
  int size = 0;
};

/// Where V is worth a look after a step.
struct VoltageNews {
  ConstVector v;              // at the owned nodes; up to date in the runs, if nowhere else
  Array<const NodeRun> runs;  // which do not overlap

  /// About the most, in mV, by which V at any other node has moved since that node was last in a run.
  double drift = 0;
};

/// For an integrator whose steps pass over part of the mesh only. Given to `Domain::follow`, it spares the
/// observers that ask for news the rest of the mesh. The others still get all of V.
///
/// No call may communicate.
class LazyVoltage {
 public:
  virtual ~LazyVoltage() = default;

  /// Empty if V may have moved everywhere.
  virtual std::optional<VoltageNews> news() const = 0;

  /// Brings the domain's V up to date at every owned node.
  virtual void complete() {}

  /// Follows `complete` when V is handed to someone who may change it.
  virtual void lend() {}

  /// A way to read V at some owned nodes without completing it; or else empty.
  virtual Reader voltage_reader(const std::vector<int>& /*nodes*/) const { return {}; }
};

}  // namespace tawara
