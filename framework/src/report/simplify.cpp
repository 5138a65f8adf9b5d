#include <algorithm>
#include <limits>

#include "tawara/geometry/points.hpp"
#include "tawara/support/disjoint_sets.hpp"

#include "report/skin.hpp"

namespace tawara::report {
namespace {

/// The point that stands for each. Only points that edges join are merged, so the faces of a thin wall and
/// branches that pass each other stay apart. The outermost of a group stands for it, which keeps the outline.
std::vector<int> leaders_in_cells(const Skin& skin, double cell) {
  const Bounds bounds = bounds_of(skin.points);
  std::vector<std::array<float, 3>> cells;
  for (const Vec3& point : skin.points) {
    const Vec3 place = (point - bounds.low) / cell;
    cells.push_back({std::floor(static_cast<float>(place[0])), std::floor(static_cast<float>(place[1])),
                     std::floor(static_cast<float>(place[2]))});
  }
  DisjointSets groups(count(cells));
  const auto link = [&](int a, int b) {
    if (cells[a] == cells[b]) groups.join(a, b);
  };
  for (const auto& [a, b] : skin.segments) link(a, b);
  for (const auto& triangle : skin.triangles) {
    for (int a = 0; a < 3; ++a) link(triangle[a], triangle[(a + 1) % 3]);
  }
  const Vec3 center = 0.5 * (bounds.low + bounds.high);
  std::vector<int> leaders(cells.size(), -1);
  for (int point = 0; point < count(cells); ++point) {
    int& leader = leaders[groups.root(point)];
    if (leader < 0 ||
        squared_distance(skin.points[point], center) > squared_distance(skin.points[leader], center))
      leader = point;
  }
  for (int point = 0; point < count(cells); ++point) leaders[point] = leaders[groups.root(point)];
  return leaders;
}

Skin merged(const Skin& skin, const std::vector<int>& leaders) {
  Skin coarse;
  coarse.encloses = skin.encloses;
  for (const auto& corners : skin.triangles) {
    const int a = leaders[corners[0]], b = leaders[corners[1]], c = leaders[corners[2]];
    if (a != b && b != c && c != a) coarse.triangles.push_back({a, b, c});
  }
  for (const auto& [a, b] : skin.segments) {
    if (leaders[a] != leaders[b]) coarse.segments.push_back({leaders[a], leaders[b]});
  }
  for (const int point : renumber(coarse, leaders.size())) {
    coarse.nodes.push_back(skin.nodes[point]);
    coarse.points.push_back(skin.points[point]);
  }
  return coarse;
}

}  // namespace

Skin simplified(Skin skin, int most_points) {
  if (count(skin.points) <= most_points) return skin;
  double measure = 0;
  for (const auto& [a, b] : skin.segments) measure += norm(skin.points[a] - skin.points[b]);
  for (const auto& [a, b, c] : skin.triangles)
    measure += 0.5 * norm(cross(skin.points[b] - skin.points[a], skin.points[c] - skin.points[a]));
  const double power = skin.triangles.empty() ? 1 : 0.5;
  double cell = std::max(std::pow(measure / most_points, power), 1e-7 * bounds_of(skin.points).diagonal());
  for (cell = std::max(cell, std::numeric_limits<double>::min());;) {
    cell *= 1.05;
    Skin coarse = merged(skin, leaders_in_cells(skin, cell));
    if (count(coarse.points) <= most_points) return coarse;
    cell *= std::pow(static_cast<double>(count(coarse.points)) / most_points, power);
  }
}

}  // namespace tawara::report
