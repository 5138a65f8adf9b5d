#pragma once

#include <set>

#include "tawara/geometry/points.hpp"
#include "tawara/geometry/surface.hpp"
#include "tawara/mesh/labels.hpp"

#include "unit/anatomy/stages.hpp"

namespace tawara::test {

inline const Label& label_named(const MeshData& mesh, const std::string& name) {
  return *find_labels(mesh.labels, {name})[0];
}

/// The far end of each line that bears the label.
inline Points points_on(const MeshData& network, const std::string& label) {
  const int number = label_named(network, label).number;
  Points points;
  for (const Element& line : network.elements) {
    if (line.label == number) points.push_back(network.nodes[line.nodes[1]]);
  }
  return points;
}

/// The fraction of the places that have one of the points within reach.
inline double covered_share(const Points& places, const Points& points, double reach) {
  const PointTree tree(points);
  const auto is_covered = [&](const Vec3& place) { return !tree.within(place, reach).empty(); };
  return 1.0 * std::count_if(places.begin(), places.end(), is_covered) / count(places);
}

inline Points centers_of(const Surface& surface) {
  Points centers;
  for (int triangle = 0; triangle < count(surface.triangles); ++triangle)
    centers.push_back(surface.center(triangle));
  return centers;
}

inline double farthest_off(const Surface& surface, const Points& points) {
  const Points centers = centers_of(surface);
  const PointTree tree(centers);
  const double reach = 2 * surface.mean_edge();
  double farthest = 0;
  for (const Vec3& point : points) {
    double least = Bounds::far;
    for (const int triangle : tree.within(point, reach))
      least = std::min(least, norm(point - nearest_on_triangle(point, surface.corners(triangle))));
    farthest = std::max(farthest, least);
  }
  return farthest;
}

/// The pairs of lines with no node in common that cross, seen along their common normal, and nearly touch.
inline int crossings_of(const MeshData& network) {
  Points centers;
  for (const Element& line : network.elements) centers.push_back(center_of(line, network));
  const PointTree tree(centers);
  int crossings = 0;
  for (int index = 0; index < count(centers); ++index) {
    const Element& line = network.elements[index];
    const Vec3 a = network.nodes[line.nodes[0]], along = network.nodes[line.nodes[1]] - a;
    for (const int near : tree.within(centers[index], 2 * norm(along))) {
      const Element& other = network.elements[near];
      if (near <= index ||
          std::find_first_of(line.begin(), line.end(), other.begin(), other.end()) != line.end())
        continue;
      const Vec3 b = network.nodes[other.nodes[0]], across = network.nodes[other.nodes[1]] - b;
      const Vec3 normal = cross(along, across);
      if (norm(normal) < 1e-6) continue;
      const double s = dot(cross(b - a, across), normal) / dot(normal, normal);
      const double t = dot(cross(b - a, along), normal) / dot(normal, normal);
      const bool is_close = std::abs(dot(b - a, normalized(normal))) < norm(along) / 4;
      crossings += is_close && std::min(s, t) >= 0 && std::max(s, t) <= 1 ? 1 : 0;
    }
  }
  return crossings;
}

/// One part of lines alone, with no loop or crossing, whose ends are its root and its terminals.
inline void expect_one_tree(const MeshData& network) {
  EXPECT_EQ(network.dimension(), 1);
  EXPECT_EQ(facts_of(network).parts, 1);
  EXPECT_EQ(count(network.elements), count(network.nodes) - 1);
  EXPECT_EQ(crossings_of(network), 0);
  std::vector<int> degrees(network.nodes.size()), ends;
  for (const Element& line : network.elements) {
    for (const int node : line) ++degrees[node];
  }
  for (int node = 1; node < count(degrees); ++node) {
    if (degrees[node] == 1) ends.push_back(node);
  }
  EXPECT_EQ(label_named(network, "terminals").nodes, ends);
  EXPECT_EQ(label_named(network, "root").nodes, std::vector<int>{0});
}

}  // namespace tawara::test
