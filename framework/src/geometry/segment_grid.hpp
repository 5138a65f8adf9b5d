#pragma once

#include <map>

#include "tawara/geometry/points.hpp"

namespace tawara {

/// A growing set of short segments, sorted into cubes by where they end.
class SegmentGrid {
 public:
  struct Segment {
    Vec3 from, to;
    int branch;
  };

  explicit SegmentGrid(double reach) : reach_(reach) {}

  void add(const Segment& segment) { cubes_[cube_of(segment.to)].push_back(segment); }

  /// Those that end within reach of the point.
  std::vector<Segment> near(const Vec3& point) const {
    std::vector<Segment> found;
    const Cube middle = cube_of(point);
    for (int k = 0; k < 27; ++k) {
      const auto cube =
          cubes_.find({middle[0] + k % 3 - 1, middle[1] + k / 3 % 3 - 1, middle[2] + k / 9 - 1});
      if (cube == cubes_.end()) continue;
      for (const Segment& segment : cube->second) {
        if (squared_distance(segment.to, point) <= reach_ * reach_) found.push_back(segment);
      }
    }
    return found;
  }

 private:
  using Cube = std::array<long long, 3>;

  Cube cube_of(const Vec3& at) const {
    return {std::llround(at[0] / reach_), std::llround(at[1] / reach_), std::llround(at[2] / reach_)};
  }

  double reach_;
  std::map<Cube, std::vector<Segment>> cubes_;
};

}  // namespace tawara
