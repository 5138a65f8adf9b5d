#include "report/depth_buffer.hpp"

#include <algorithm>

namespace tawara::report {
namespace {

/// Interpolated; or the nearest corner's, for whole numbers and beside a gap.
float value_at(const SkinMap* map, const std::array<int, 3>& corners, const Vec3& weights) {
  if (map == nullptr) return NAN;
  const Vec3 values(map->values[corners[0]], map->values[corners[1]], map->values[corners[2]]);
  const double value = dot(values, weights);
  const auto nearest = std::max_element(weights.begin(), weights.end()) - weights.begin();
  return static_cast<float>(map->is_whole || std::isnan(value) ? values[nearest] : value);
}

/// A face that looks at the eye has its true color.
float light_on(const Vec3& normal) {
  const Vec3 facing = std::copysign(1.0, normal[2]) * normalized(normal);
  return static_cast<float>(std::min(1.0, 0.62 + 0.38 * facing[2] - 0.14 * facing[1] - 0.06 * facing[0]));
}

}  // namespace

template <class Visit>
void DepthBuffer::each_sample(const Bounds& bounds, double margin, const Visit& visit) {
  // Off the center, so that no sample lies on an edge and counts for both of its triangles.
  constexpr double x_offset = 0.5 + 1.41e-4, y_offset = 0.5 + 3.14e-4;
  const auto first = [&](int axis) { return static_cast<int>(std::max(0.0, bounds.low[axis] - margin)); };
  for (int y = first(1); y < height_ && y <= bounds.high[1] + margin; ++y) {
    for (int x = first(0); x < width_ && x <= bounds.high[0] + margin; ++x)
      visit(samples_[static_cast<std::size_t>(y) * width_ + x], x + x_offset, y + y_offset);
  }
}

void DepthBuffer::add(const Skin& skin, const std::vector<Vec3>& places, const SkinMap* map,
                      double line_radius) {
  for (const std::array<int, 3>& corners : skin.triangles) {
    const Vec3 &a = places[corners[0]], u = places[corners[1]] - a, v = places[corners[2]] - a;
    const Vec3 normal = cross(u, v);
    if (normal[2] == 0) continue;
    const float light = light_on(normal);
    Bounds bounds;
    for (const int corner : corners) bounds.include(places[corner]);
    each_sample(bounds, 0, [&](Sample& sample, double x, double y) {
      const double s = ((x - a[0]) * v[1] - (y - a[1]) * v[0]) / normal[2];
      const double t = ((y - a[1]) * u[0] - (x - a[0]) * u[1]) / normal[2];
      const double depth = a[2] + s * u[2] + t * v[2];
      if (s < 0 || t < 0 || s + t > 1) return;
      if (depth > cut_) {
        sample.is_cut = sample.is_cut != skin.encloses;
      } else if (depth > sample.depth) {
        sample = {static_cast<float>(depth), value_at(map, corners, {1 - s - t, s, t}), light, false,
                  sample.is_cut};
      }
    });
  }
  for (const std::array<int, 2>& ends : skin.segments) {
    const Vec3 &a = places[ends[0]], u = places[ends[1]] - a;
    Bounds bounds;
    for (const int end : ends) bounds.include(places[end]);
    each_sample(bounds, line_radius, [&](Sample& sample, double x, double y) {
      const double s =
          std::clamp(((x - a[0]) * u[0] + (y - a[1]) * u[1]) / (u[0] * u[0] + u[1] * u[1] + 1e-12), 0.0, 1.0);
      const double off = std::hypot(x - a[0] - s * u[0], y - a[1] - s * u[1]) / line_radius;
      if (off > 1 || a[2] + s * u[2] > cut_) return;
      // Raised, so that a network stands clear of the wall on which it lies.
      const double bulge = std::sqrt(1 - off * off), depth = a[2] + s * u[2] + (2 + bulge) * line_radius;
      const auto light = static_cast<float>(std::min(1.0, 0.05 + 1.3 * bulge * bulge));
      // Where segments meet, the rim of one must not cross the middle of the next.
      const bool meets = sample.is_line && std::abs(depth - sample.depth) < 8 * line_radius;
      if (meets ? light <= sample.light : depth <= sample.depth) return;
      sample = {static_cast<float>(depth), value_at(map, {ends[0], ends[1], ends[1]}, {1 - s, s, 0}), light,
                true, sample.is_cut};
    });
  }
}

}  // namespace tawara::report
