#pragma once

#include <memory>
#include <vector>

#include "tawara/support/vec3.hpp"

namespace tawara {

using Points = std::vector<Vec3>;

inline double squared_distance(const Vec3& a, const Vec3& b) { return dot(a - b, a - b); }

/// The value that this fraction of the others lie below; 0 if there are none.
double quantile(std::vector<double> values, double fraction);

Vec3 mean_of(const Points& points);
Bounds bounds_of(const Points& points);

/// The least and greatest of the points' coordinates along a direction.
struct Extent {
  double low = Bounds::far;
  double high = -Bounds::far;
  double length() const { return high - low; }
};

Extent extent_along(const Points& points, const Vec3& direction);

/// The principal axes of some points and the standard deviation along each, the greatest first.
struct Spread {
  Vec3 center;
  Tensor axes;
  Vec3 deviations;
};

Spread spread_of(const Points& points);

/// Right-handed unit axes, the last along the direction.
Tensor axes_around(const Vec3& direction);

/// So many unit vectors, spread evenly over the sphere along a Fibonacci spiral.
Points even_directions(int how_many);

/// Some of the points, no two nearer than the gap, and none of the others farther than that from them.
Points thinned(const Points& points, double gap);

/// Searches among points, which must outlive it.
class PointTree {
 public:
  explicit PointTree(const Points& points);
  ~PointTree();

  /// In no particular order.
  std::vector<int> within(const Vec3& center, double radius) const;

 private:
  struct Index;
  std::unique_ptr<Index> index_;
};

}  // namespace tawara
