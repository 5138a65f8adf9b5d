#include "doubts.hpp"

#include <fmt/core.h>

namespace tawara {
namespace {

/// A layer of a cavity, in cells.
struct Section {
  double area = 0;
  double perimeter = 0;

  /// Least for a circle.
  double elongation() const { return perimeter * perimeter / area; }
};

Section widest_section(const Samples& cavity, const VoxelGrid& grid) {
  std::vector<Section> layers(grid.size[2]);
  for (int node = 0; node + grid.size[0] < count(cavity); ++node) {
    Section& layer = layers[node / grid.layer_size()];
    if (cavity[node] < 0) ++layer.area;
    for (const int next : {node + 1, node + grid.size[0]}) {
      if ((cavity[node] < 0) != (cavity[next] < 0)) ++layer.perimeter;
    }
  }
  return *std::max_element(layers.begin(), layers.end(),
                           [](const Section& a, const Section& b) { return a.area < b.area; });
}

}  // namespace

void doubt_structures(const Segmentation& heart, const HeartDistances& distances, Log& log) {
  const VoxelGrid& grid = distances.grid;
  const Section lv = widest_section(distances.lv, grid);
  if (!distances.rv.empty()) {
    if (lv.elongation() > 1.1 * widest_section(distances.rv, grid).elongation()) {
      log.warn("the right cavity is rounder than the left. Are the two swapped?");
    }
    return;
  }
  std::vector<double> walls;
  for (const Vec3& node : heart.surfaces[heart_label::epicardium].nodes) {
    if (grid.coordinates(node)[2] < grid.size[2] - 1) walls.push_back(grid.interpolate(distances.lv, node));
  }
  // A contracted wall can be as thick as the cavity's radius, but then it is so all round.
  const double thickest = quantile(walls, 1);
  if (thickest > grid.spacing * std::sqrt(lv.area / M_PI) && thickest > 2.5 * quantile(walls, 0.25)) {
    log.warn(
        fmt::format("the wall is up to {:.0f} mm thick. If the epicardium surrounds a right ventricle, give "
                    "its endocardium too, or its cavity becomes muscle.",
                    thickest));
  }
}

void doubt_base(const Segmentation& heart, const BasePlane& plane, Log& log) {
  if (!plane.is_found || plane.limited_by == heart_label::lv_endocardium) return;
  const Points& lv = heart.outline(heart_label::lv_endocardium);
  const double slack = 0.01 * extent_along(lv, plane.up).length();
  const double above =
      static_cast<double>(std::count_if(
          lv.begin(), lv.end(), [&](const Vec3& p) { return dot(p, plane.up) > plane.level + slack; })) /
      count(lv);
  if (above <= 0.1) return;
  log.warn(fmt::format(
      "{:.0f}% of the left endocardium's points lie above the base, which the {} forced down. The \"point\" "
      "of clip can put it higher.",
      100 * above, plane.limited_by == heart_label::base ? "valves" : heart_label::names[plane.limited_by]));
}

}  // namespace tawara
