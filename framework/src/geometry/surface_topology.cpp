#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "tawara/geometry/surface.hpp"
#include "tawara/support/disjoint_sets.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/lists.hpp"

namespace tawara {
namespace {

bool runs_from_to(const Triangle& triangle, int from, int to) {
  for (int corner = 0; corner < 3; ++corner) {
    if (triangle[corner] == from) return triangle[(corner + 1) % 3] == to;
  }
  return false;
}

void turn(Triangle& triangle) { std::swap(triangle[1], triangle[2]); }

}  // namespace

std::vector<SurfaceEdge> edges_of(const Surface& surface) {
  std::vector<std::array<int, 3>> sides;
  for (int index = 0; index < count(surface.triangles); ++index) {
    const Triangle& triangle = surface.triangles[index];
    for (int corner = 0; corner < 3; ++corner) {
      const auto [low, high] = std::minmax(triangle[corner], triangle[(corner + 1) % 3]);
      sides.push_back({low, high, index});
    }
  }
  std::sort(sides.begin(), sides.end());
  std::vector<SurfaceEdge> edges;
  for (const auto& [low, high, triangle] : sides) {
    if (edges.empty() || edges.back().ends != std::array{low, high}) {
      edges.push_back({{low, high}, 1, {triangle, triangle}});
    } else if (++edges.back().uses == 2) {
      edges.back().triangles[1] = triangle;
    }
  }
  return edges;
}

std::vector<std::vector<int>> parts_of(const Surface& surface) {
  DisjointSets sets(count(surface.triangles));
  for (const SurfaceEdge& edge : edges_of(surface)) sets.join(edge.triangles[0], edge.triangles[1]);
  std::map<int, std::pair<double, std::vector<int>>> by_root;
  for (int triangle = 0; triangle < count(surface.triangles); ++triangle) {
    auto& [area, triangles] = by_root[sets.root(triangle)];
    area += norm(surface.area_vector(triangle));
    triangles.push_back(triangle);
  }
  std::multimap<double, std::vector<int>*> by_area;
  for (auto& [root, part] : by_root) by_area.emplace(-part.first, &part.second);
  std::vector<std::vector<int>> parts;
  for (const auto& [order, triangles] : by_area) parts.push_back(std::move(*triangles));
  return parts;
}

std::vector<std::vector<std::array<int, 2>>> openings_of(const Surface& surface) {
  std::vector<std::array<int, 2>> open;
  DisjointSets sets(count(surface.nodes));
  for (const SurfaceEdge& edge : edges_of(surface)) {
    if (edge.uses % 2 == 0) continue;
    open.push_back(edge.ends);
    sets.join(edge.ends[0], edge.ends[1]);
  }
  std::map<int, int> numbers;
  std::vector<std::vector<std::array<int, 2>>> openings;
  for (const auto& edge : open) {
    const auto [entry, is_new] = numbers.emplace(sets.root(edge[0]), count(openings));
    if (is_new) openings.emplace_back();
    openings[entry->second].push_back(edge);
  }
  return openings;
}

void close_openings(Surface& surface) {
  for (const auto& opening : openings_of(surface)) {
    Vec3 center;
    for (const auto& [a, b] : opening)
      center += (surface.nodes[a] + surface.nodes[b]) / (2.0 * count(opening));
    for (const auto& [a, b] : opening) surface.add({a, b, count(surface.nodes)}, surface.labels[0]);
    surface.nodes.push_back(center);
  }
}

void orient(Surface& surface) {
  const std::vector<SurfaceEdge> edges = edges_of(surface);
  const auto refusal = [&](const SurfaceEdge& edge, const std::string& fault) {
    return InputError(fmt::format("the surface {} at {}.", fault, to_string(surface.nodes[edge.ends[0]])));
  };
  const IndexLists shared_edges(count(surface.triangles), [&](const auto& add) {
    for (int index = 0; index < count(edges); ++index) {
      const SurfaceEdge& edge = edges[index];
      if (edge.uses > 2) throw refusal(edge, fmt::format("branches: {} triangles share an edge", edge.uses));
      if (edge.uses == 2) add(edge.triangles[0], index), add(edge.triangles[1], index);
    }
  });

  std::vector<bool> settled(surface.triangles.size());
  for (int seed = 0; seed < count(settled); ++seed) {
    if (settled[seed]) continue;
    settled[seed] = true;
    std::vector<int> part{seed};
    double volume = 0;
    for (int next = 0; next < count(part); ++next) {
      const int triangle = part[next];
      volume += dot(surface.center(triangle) - surface.center(seed), surface.area_vector(triangle));
      for (const int index : shared_edges[triangle]) {
        const SurfaceEdge& edge = edges[index];
        const int other = edge.triangles[0] + edge.triangles[1] - triangle;
        const auto [a, b] = edge.ends;
        if (runs_from_to(surface.triangles[triangle], a, b) == runs_from_to(surface.triangles[other], a, b)) {
          if (settled[other]) throw refusal(edge, "has only one side; it is twisted");
          turn(surface.triangles[other]);
        }
        if (!settled[other]) part.push_back(other);
        settled[other] = true;
      }
    }
    if (volume >= 0) continue;
    for (const int triangle : part) turn(surface.triangles[triangle]);
  }
}

}  // namespace tawara
