#include "tawara/geometry/segmentation.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/hash.hpp"

namespace tawara {
namespace {

Points sample_of(const Points& points) {
  constexpr int size = 400;
  if (count(points) <= size) return points;
  Points sample;
  for (int index = 0; index < size; ++index) {
    sample.push_back(points[static_cast<int>((index + random_fraction(0, index)) / size * count(points))]);
  }
  return sample;
}

/// The normal of a stack of parallel planes that holds much of the points, by trying planes through three.
std::optional<Vec3> slice_normal(const Points& points, double size) {
  const double tolerance = 1e-3 * size;
  const int fewest = std::max(5, count(points) / 40);
  std::optional<Vec3> best;
  int most = count(points) / 4;
  for (int trial = 0; trial < 3000; ++trial) {
    const auto pick = [&](int which) {
      return points[static_cast<int>(random_fraction(which, trial) * count(points))];
    };
    const Vec3 normal = normalized(cross(pick(1) - pick(3), pick(2) - pick(3)));
    std::vector<double> heights;
    for (const Vec3& point : points) heights.push_back(dot(point - pick(3), normal));
    if (std::count_if(heights.begin(), heights.end(), [&](double h) { return std::abs(h) < tolerance; }) <
        fewest)
      continue;
    std::sort(heights.begin(), heights.end());
    int planes = 0;
    int held = 0;
    for (int first = 0, end = 0; first < count(heights); first = end) {
      while (end < count(heights) && heights[end] - heights[first] <= 2 * tolerance) ++end;
      if (end - first < fewest) continue;
      ++planes;
      held += end - first;
    }
    if (planes < 3 || held <= most) continue;
    most = held;
    best = normal;
  }
  return best;
}

Points highest(const Points& points, const Vec3& up, double depth) {
  const double top = extent_along(points, up).high;
  Points found;
  std::copy_if(points.begin(), points.end(), std::back_inserter(found),
               [&](const Vec3& p) { return dot(p, up) >= top - depth; });
  return found;
}

Vec3 toward(const Vec3& axis, const Vec3& side) { return dot(axis, side) < 0 ? -1 * axis : axis; }

/// The outward normal of a wide rim or lid, on which the body could stand.
std::optional<Vec3> flat_top(const Points& points, double size) {
  constexpr int directions = 2000;
  const Points sample = sample_of(points);
  Vec3 up;
  double widest = 0;
  for (const Vec3& trial : even_directions(directions)) {
    const double width = spread_of(highest(sample, trial, 0.05 * size)).deviations[1];
    if (width > widest) up = trial;
    widest = std::max(widest, width);
  }
  if (widest < 0.3 * size) return std::nullopt;
  for (const double depth : {0.05, 0.05, 0.02, 0.01, 0.002}) {
    const Spread contact = spread_of(highest(points, up, depth * size));
    if (contact.deviations[1] > 0.3 * size) up = toward(contact.axes[2], up);
  }
  return up;
}

/// The width of the top tenth.
double end_width(const Points& points, const Vec3& up) {
  Points end = highest(points, up, 0.1 * extent_along(points, up).length());
  for (Vec3& point : end) point -= dot(point, up) * up;
  return norm(spread_of(end).deviations);
}

/// Turns an axis away from the narrow end of the cavity.
Vec3 away_from_apex(const Points& cavity, const Vec3& axis) {
  const double ahead = end_width(cavity, axis);
  const double behind = end_width(cavity, -1 * axis);
  Points flattened = cavity;
  for (Vec3& point : flattened) point -= dot(point, axis) * axis;
  if (std::min(ahead, behind) > 0.98 * norm(spread_of(flattened).deviations)) {
    throw InputError(
        "the left cavity is as wide at both ends as between them, so it has no apex. Are these slices of one "
        "heart, at different levels?");
  }
  return ahead >= behind ? axis : -1 * axis;
}

}  // namespace

Vec3 Segmentation::long_axis() const {
  const Points& cavity = outline(heart_label::lv_endocardium);
  const Spread spread = spread_of(cavity);
  const double size = norm(spread.deviations);
  const bool is_contoured = !points[heart_label::lv_endocardium].empty();
  const std::optional<Vec3> slices = is_contoured ? slice_normal(sample_of(cavity), size) : std::nullopt;

  if (const Points& marks = points[heart_label::lv_valves]; !marks.empty()) {
    const Spread valves = spread_of(marks);
    const Vec3 apex = *std::max_element(cavity.begin(), cavity.end(), [&](const Vec3& a, const Vec3& b) {
      return squared_distance(a, valves.center) < squared_distance(b, valves.center);
    });
    const Vec3 axis = normalized(valves.center - apex);
    const auto is_short_axis = [&](const Vec3& normal) {
      return std::abs(dot(normal, axis)) > std::cos(M_PI / 6);
    };
    if (slices && is_short_axis(*slices)) return toward(*slices, axis);
    const bool is_ring = count(marks) >= 8 && valves.deviations[1] > 0.3 * valves.deviations[0];
    if (is_ring && valves.deviations[2] < 0.01 * size && is_short_axis(valves.axes[2]))
      return toward(valves.axes[2], axis);
    return axis;
  }

  Vec3 up;
  if (slices) {
    up = away_from_apex(cavity, *slices);
  } else if (const std::optional<Vec3> top = flat_top(cavity, size)) {
    up = *top;
  } else {
    up = away_from_apex(cavity, spread.axes[0]);
  }
  // Both ends of a closed cavity may look alike, and then a base that is marked well off the middle decides.
  if (points[heart_label::base].empty()) return up;
  const Extent extent = extent_along(cavity, up);
  return dot(mean_of(points[heart_label::base]), up) < extent.low + 0.45 * extent.length() &&
                 end_width(cavity, up) < 1.5 * end_width(cavity, -1 * up)
             ? -1 * up
             : up;
}

}  // namespace tawara
