#pragma once

#include <string>
#include <vector>

#include "tawara/mesh/locate.hpp"
#include "tawara/simulation/domain.hpp"

namespace tawara::probes {

struct Sample {
  double time = 0;
  std::vector<double> values;  // the first quantity at every point, then the next quantity
};

/// Interpolates quantities at points. It keeps many steps' nodal values before it works them out, so that a
/// step costs neither a message nor a copy from the device.
class PointSampler {
 public:
  PointSampler(const Domain& domain, const Named<Vec3>& points, const std::vector<std::string>& quantities,
               Log& log);

  /// Unless `all`, only the first quantity is read, and the sample holds nothing of use for the others.
  void take(double time, bool all);
  bool is_full() const { return count(times_) == capacity; }

  /// The samples taken since the last call; the same on every rank, and every rank must call it.
  std::vector<Sample> collect();

 private:
  static constexpr int capacity = 256;

  Comm comm_;
  std::vector<Location> locations_;
  int node_count_ = 0;
  std::vector<Reader> readers_;
  Vector held_;
  std::vector<double> times_;
};

}  // namespace tawara::probes
