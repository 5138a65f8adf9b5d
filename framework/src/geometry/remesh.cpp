#include "tawara/geometry/remesh.hpp"

#include <queue>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "tawara/geometry/points.hpp"
#include "tawara/support/disjoint_sets.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/memory.hpp"

#include "geometry/acvd.hpp"
#include "geometry/polisher.hpp"

namespace tawara {
namespace {

/// Replaces the labels with the numbers of patches, which end at creases too. Returns each patch's label.
std::vector<int> divide_into_patches(Surface& surface, double crease) {
  DisjointSets sets(count(surface.triangles));
  const double least_cosine = least_smooth_cosine(crease);
  for (const SurfaceEdge& edge : edges_of(surface)) {
    const auto [first, second] = edge.triangles;
    const double cosine =
        dot(normalized(surface.area_vector(first)), normalized(surface.area_vector(second)));
    if (surface.labels[first] == surface.labels[second] && cosine >= least_cosine) sets.join(first, second);
  }
  return std::exchange(surface.labels, sets.roots());
}

/// Longest first, which keeps the triangles from getting thinner.
void subdivide(EditableSurface& surface, double longest) {
  std::priority_queue<std::tuple<double, int, int>> edges;
  const auto consider = [&](int a, int b) {
    if (const double length = norm(surface.nodes[a] - surface.nodes[b]); length > longest)
      edges.emplace(length, a, b);
  };
  surface.each_edge(consider);
  while (!edges.empty()) {
    const auto [length, a, b] = edges.top();
    edges.pop();
    const int middle = surface.split(a, b);
    for (const int other : surface.neighbors(middle)) consider(middle, other);
  }
}

/// Triangles that cross another or lie folded back on a neighbor in their patch.
std::vector<int> faulty_triangles(const EditableSurface& surface) {
  const std::vector<int> remaining = surface.remaining();
  std::vector<int> faulty = crossing_triangles(surface.subset(remaining));
  for (int& triangle : faulty) triangle = remaining[triangle];
  surface.each_edge([&](int a, int b) {
    const auto [first, second] = surface.wings(a, b).triangles;
    if (second >= 0 && surface.labels[first] == surface.labels[second] &&
        dot(normalized(surface.area_vector(first)), normalized(surface.area_vector(second))) < -0.9) {
      faulty.insert(faulty.end(), {first, second});
    }
  });
  return faulty;
}

std::vector<int> nodes_of(const Surface& surface, const std::vector<int>& triangles) {
  std::vector<int> nodes;
  for (const int triangle : triangles) {
    nodes.insert(nodes.end(), surface.triangles[triangle].begin(), surface.triangles[triangle].end());
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

/// Draws the nodes of faulty triangles toward their neighbors, off the original surface. That blunts a wedge
/// whose sides would cross at any size. Returns the triangles that are still faulty.
std::vector<int> blunt_wedges(EditableSurface& surface) {
  std::vector<int> faulty = faulty_triangles(surface);
  for (int round = 0; round < 6 && !faulty.empty(); ++round) {
    for (const int node : nodes_of(surface, faulty)) {
      const EditableSurface::Freedom freedom = surface.states[node].freedom;
      if (freedom == EditableSurface::Freedom::fixed) continue;
      Points around;
      for (const int other : freedom == EditableSurface::Freedom::free ? surface.neighbors(node)
                                                                       : surface.neighbors_on_line(node)) {
        around.push_back(surface.nodes[other]);
      }
      surface.nodes[node] = 0.5 * (surface.nodes[node] + mean_of(around));
    }
    faulty = faulty_triangles(surface);
  }
  return faulty;
}

/// Asks for shorter edges at the triangles, and grades the sizes around them.
void refine_at(EditableSurface& surface, const std::vector<int>& triangles) {
  std::vector<int> queue = nodes_of(surface, triangles);
  for (const int node : queue) surface.states[node].size *= 0.65;
  for (int next = 0; next < count(queue); ++next) {  // NOLINT(modernize-loop-convert): the queue grows
    const double limit = 1.3 * surface.states[queue[next]].size;
    for (const int other : surface.neighbors(queue[next])) {
      if (surface.states[other].size <= limit) continue;
      surface.states[other].size = limit;
      queue.push_back(other);
    }
  }
}

void check_size(const Surface& surface, double h, double nodes) {
  constexpr double bytes_per_node = 6000;  // mostly for the finer surface that is clustered
  constexpr double fewest_nodes = 20;
  const std::string where = to_string(bounds_of(surface.nodes));
  if (nodes > std::min(installed_memory() / bytes_per_node, 1e7)) {
    throw InputError(
        "h",
        fmt::format("edges of {} mm on a surface that spans {} would not fit in memory. Check both units.", h,
                    where));
  }
  if (nodes < fewest_nodes) {
    throw InputError(
        "h",
        fmt::format("edges of {} mm are too long for a surface that spans {}. Check both units.", h, where));
  }
}

}  // namespace

Surface remeshed(Surface surface, double h, double crease) {
  const double cell_area = std::sqrt(0.75) * h * h;
  check_size(surface, h, surface.area() / cell_area);
  orient(surface);
  const std::vector<int> patch_labels = divide_into_patches(surface, crease);

  EditableSurface original(std::move(surface), crease);
  subdivide(original, 0.75 * h);
  EditableSurface result = original;
  for (int node = 0; node < count(result.nodes); ++node) {
    result.states[node].origin = node;
    result.states[node].size = h;
  }
  coarsen_by_acvd(result, cell_area);

  constexpr int most_refinements = 4;
  for (int refinements = 0;; ++refinements) {
    Polisher(result, original).polish();
    const Points polished = result.nodes;
    const std::vector<int> faulty = blunt_wedges(result);
    if (faulty.empty()) break;
    const std::vector<int> given = refinements == 0 ? crossing_triangles(original) : std::vector<int>();
    if (!given.empty()) {
      throw InputError(
          fmt::format("the surface crosses itself at {}.", to_string(original.center(given[0]))));
    }
    if (refinements == most_refinements) {
      throw InputError(
          "h", fmt::format("the surface has detail at {} that edges of {} mm cannot follow. Use a smaller h.",
                           to_string(result.center(faulty[0])), h));
    }
    result.nodes = polished;
    refine_at(result, faulty);
  }
  surface = result.subset(result.remaining());
  for (int& label : surface.labels) label = patch_labels[label];
  return surface;
}

}  // namespace tawara
