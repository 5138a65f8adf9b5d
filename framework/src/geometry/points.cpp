#include "tawara/geometry/points.hpp"

#include <nanoflann.hpp>

#include "tawara/support/index.hpp"

namespace tawara {
namespace {

/// The eigenvector of the greatest eigenvalue of a matrix with none negative, by repeated squaring.
Vec3 dominant_direction(Tensor matrix, const Vec3& fallback) {
  for (int squaring = 0; squaring < 40; ++squaring) {
    const double trace = matrix[0][0] + matrix[1][1] + matrix[2][2];
    if (!(trace > 0)) return fallback;
    for (Vec3& row : matrix) row = row / trace;
    matrix = {matrix * matrix[0], matrix * matrix[1], matrix * matrix[2]};
  }
  return normalized(*std::max_element(matrix.begin(), matrix.end(),
                                      [](const Vec3& a, const Vec3& b) { return norm(a) < norm(b); }));
}

}  // namespace

double quantile(std::vector<double> values, double fraction) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::min(static_cast<int>(fraction * count(values)), count(values) - 1);
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

Vec3 mean_of(const Points& points) {
  Vec3 sum;
  for (const Vec3& point : points) sum += point;
  return sum / std::max(count(points), 1);
}

Bounds bounds_of(const Points& points) {
  Bounds bounds;
  for (const Vec3& point : points) bounds.include(point);
  return bounds;
}

Extent extent_along(const Points& points, const Vec3& direction) {
  Extent extent;
  for (const Vec3& point : points) {
    extent.low = std::min(extent.low, dot(point, direction));
    extent.high = std::max(extent.high, dot(point, direction));
  }
  return extent;
}

Tensor axes_around(const Vec3& direction) {
  const Vec3 z = normalized(direction);
  const Vec3 y = normalized(cross(z, std::abs(z[0]) < 0.9 ? Vec3(1, 0, 0) : Vec3(0, 1, 0)));
  return {cross(y, z), y, z};
}

Points even_directions(int how_many) {
  Points directions;
  for (int k = 0; k < how_many; ++k) {
    const double z = 1 - (2 * k + 1.0) / how_many, turn = k * M_PI * (3 - std::sqrt(5.0));
    directions.emplace_back(std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z);
  }
  return directions;
}

Spread spread_of(const Points& points) {
  Spread spread{mean_of(points), {}, {}};
  Tensor covariance;
  for (const Vec3& point : points) {
    const Vec3 offset = point - spread.center;
    for (int row = 0; row < 3; ++row) covariance[row] += (offset[row] / count(points)) * offset;
  }
  const Vec3 first = dominant_direction(covariance, {1, 0, 0});
  const Tensor frame = axes_around(first);
  const double angle =
      0.5 * std::atan2(2 * dot(frame[0], covariance * frame[1]),
                       dot(frame[0], covariance * frame[0]) - dot(frame[1], covariance * frame[1]));
  const Vec3 second = std::cos(angle) * frame[0] + std::sin(angle) * frame[1];
  spread.axes = {first, second, cross(first, second)};
  for (int axis = 0; axis < 3; ++axis) {
    spread.deviations[axis] =
        std::sqrt(std::max(0.0, dot(spread.axes[axis], covariance * spread.axes[axis])));
  }
  return spread;
}

Points thinned(const Points& points, double gap) {
  const PointTree tree(points);
  std::vector<bool> covered(points.size());
  Points kept;
  for (int point = 0; point < count(points); ++point) {
    if (covered[point]) continue;
    kept.push_back(points[point]);
    for (const int near : tree.within(points[point], gap)) covered[near] = true;
  }
  return kept;
}

struct PointTree::Index {
  explicit Index(const Points& of) : points(of), tree(3, *this) {}

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t point, std::size_t axis) const { return points[point][axis]; }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }

  const Points& points;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Index>, Index, 3> tree;
};

PointTree::PointTree(const Points& points) : index_(std::make_unique<Index>(points)) {}
PointTree::~PointTree() = default;

std::vector<int> PointTree::within(const Vec3& center, double radius) const {
  struct Collector {
    double limit;
    std::vector<int> found;

    bool full() const { return true; }
    double worstDist() const { return limit; }
    bool addPoint(double /*squared*/, std::size_t point) {
      found.push_back(static_cast<int>(point));
      return true;
    }
  } collector{radius * radius, {}};
  index_->tree.findNeighbors(collector, center.data(), {});
  return std::move(collector.found);
}

}  // namespace tawara
