#include "landmarks.hpp"

#include "tawara/support/error.hpp"

namespace tawara::conduction {
namespace {

/// A mean that does not depend on where the triangles are small.
class Centroid {
 public:
  void add(const Vec3& point, double weight) {
    sum_ += weight * point;
    weight_ += weight;
  }
  Vec3 position() const { return sum_ / weight_; }

 private:
  Vec3 sum_;
  double weight_ = 0;
};

template <class Test>
Vec3 middle_of(const Surface& surface, const Test& includes) {
  Centroid middle;
  for (int triangle = 0; triangle < count(surface.triangles); ++triangle) {
    const std::array<Vec3, 3> corners = surface.corners(triangle);
    if (std::any_of(corners.begin(), corners.end(), includes))
      middle.add(surface.center(triangle), norm(surface.area_vector(triangle)));
  }
  return middle.position();
}

Vec3 middle_of_opening(const Surface& surface) {
  const auto openings = openings_of(surface);
  if (openings.empty())
    throw InputError("base", "the left endocardium is closed, so say here where the middle of its base is.");
  Centroid middle;
  for (const auto& opening : openings) {
    for (const auto& [a, b] : opening)
      middle.add((surface.nodes[a] + surface.nodes[b]) / 2, norm(surface.nodes[a] - surface.nodes[b]));
  }
  return middle.position();
}

}  // namespace

Landmarks::Landmarks(const Surface& left, const Surface& right, const std::optional<Vec3>& base)
    : left_(left), right_(right) {
  const Vec3 top = base ? *base : middle_of_opening(left);
  double deepest = 0;
  for (const Vec3& node : left.nodes) deepest = std::max(deepest, norm(node - top));
  up_ = normalized(top - middle_of(left, [&](const Vec3& at) { return norm(at - top) > 0.95 * deepest; }));
  length_ = dot(top, up_) - extent_along(left.nodes, up_).low;
  apex_ = top - length_ * up_;
  radius_ = left.area() / (2 * M_PI * length_);

  const auto all = [](const Vec3& /*at*/) { return true; };
  const Vec3 across = middle_of(right, all) - middle_of(left, all);
  toward_right_ = across - dot(across, up_) * up_;
  if (!(norm(toward_right_) > radius_ / 4))
    throw InputError("rv_endocardium", "does not lie beside the left cavity. Are the two labels right?");
  toward_right_ = normalized(toward_right_);
}

Vec3 Landmarks::on_left(double height, double degrees) const { return on(left_, height, degrees, radius_); }

Vec3 Landmarks::on_right_septum(double height, double degrees) const {
  return on(right_, height, degrees, radius_);
}

Vec3 Landmarks::on_right_free_wall(double height, double degrees) const {
  return on(right_, height, degrees,
            extent_along(right_.nodes, toward_right_).high - dot(apex_, toward_right_));
}

Vec3 Landmarks::on(const Surface& surface, double height, double degrees, double radius) const {
  const Extent extent = extent_along(surface.nodes, up_);
  const double top = std::min(extent.high, dot(apex_, up_) + length_);
  const double level = extent.low + height * (top - extent.low);
  const double angle = degrees * M_PI / 180;
  const Vec3 aim =
      apex_ + radius * (std::cos(angle) * toward_right_ + std::sin(angle) * cross(up_, toward_right_));

  Vec3 best;
  double least = Bounds::far;
  for (int triangle = 0; triangle < count(surface.triangles); ++triangle) {
    // The wall is seldom at just that radius, and the height matters more.
    const Vec3 center = surface.center(triangle);
    const double miss = norm(cross(center - aim, up_)) + 2 * std::abs(dot(center, up_) - level);
    if (miss < least) std::tie(best, least) = std::pair(center, miss);
  }
  return best;
}

}  // namespace tawara::conduction
