#include "network.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "tawara/geometry/points.hpp"
#include "tawara/mesh/facts.hpp"
#include "tawara/mesh/node_graph.hpp"
#include "tawara/support/disjoint_sets.hpp"
#include "tawara/support/error.hpp"

#include "tidy.hpp"

namespace tawara {
namespace {

/// For each node, one of its segments; -1 if it has none.
std::vector<int> segments_at_nodes(const MeshData& mesh) {
  std::vector<int> segments(mesh.nodes.size(), -1);
  for (int index = 0; index < count(mesh.elements); ++index) {
    if (mesh.elements[index].shape != Shape::line) continue;
    for (const int node : mesh.elements[index]) segments[node] = index;
  }
  return segments;
}

int collapse_empty_segments(MeshData& mesh, double tolerance) {
  DisjointSets groups(count(mesh.nodes));
  int collapsed = 0;
  for (const Element& element : mesh.elements) {
    const int a = element.nodes[0], b = element.nodes[1];
    if (element.shape != Shape::line || norm(mesh.nodes[a] - mesh.nodes[b]) > tolerance) continue;
    groups.join(a, b);
    ++collapsed;
  }
  if (collapsed > 0) replace_nodes(mesh, groups.roots());
  return collapsed;
}

int merge_close_nodes(MeshData& mesh, double tolerance) {
  const std::vector<int> segments = segments_at_nodes(mesh);
  const PointTree tree(mesh.nodes);
  DisjointSets groups(count(mesh.nodes));
  std::vector<bool> is_taken(mesh.nodes.size());
  int merged = 0;
  for (int node = 0; node < count(mesh.nodes); ++node) {
    if (segments[node] < 0 || is_taken[node]) continue;
    for (const int other : tree.within(mesh.nodes[node], tolerance)) {
      is_taken[other] = true;
      merged += groups.join(node, other) ? 1 : 0;
    }
  }
  if (merged > 0) replace_nodes(mesh, groups.roots());
  return merged;
}

int drop_repeated_segments(MeshData& mesh) {
  std::set<std::pair<int, int>> seen;
  std::vector<int> kept;
  for (int k = 0; k < count(mesh.elements); ++k) {
    const Element& element = mesh.elements[k];
    if (element.shape != Shape::line || seen.insert(std::minmax(element.nodes[0], element.nodes[1])).second)
      kept.push_back(k);
  }
  const int repeated = count(mesh.elements) - count(kept);
  mesh.keep_elements(kept);
  return repeated;
}

/// A width, and the nodes on its two sides.
using Gap = std::tuple<double, int, int>;

/// The narrowest gap between each two parts that come within the radius, narrowest first.
std::vector<Gap> gaps_within(const MeshData& mesh, double radius) {
  const std::vector<int> parts = NodeGraph(mesh).parts(), segments = segments_at_nodes(mesh);
  const PointTree tree(mesh.nodes);
  std::map<std::pair<int, int>, Gap> narrowest;
  for (int a = 0; a < count(parts); ++a) {
    if (segments[a] < 0) continue;
    for (const int b : tree.within(mesh.nodes[a], radius)) {
      if (parts[b] >= parts[a] || segments[b] < 0) continue;
      const Gap gap{norm(mesh.nodes[a] - mesh.nodes[b]), a, b};
      Gap& known = narrowest.try_emplace({parts[a], parts[b]}, gap).first->second;
      known = std::min(known, gap);
    }
  }
  std::vector<Gap> gaps;
  for (const auto& entry : narrowest) gaps.push_back(entry.second);
  std::sort(gaps.begin(), gaps.end());
  return gaps;
}

/// A bridge takes the label and fields of a segment beside it, and never closes a loop.
int bridge(MeshData& mesh, const std::vector<Gap>& gaps) {
  const std::vector<int> parts = NodeGraph(mesh).parts(), segments = segments_at_nodes(mesh);
  DisjointSets joined(count(parts));
  std::vector<int> originals(mesh.elements.size());
  std::iota(originals.begin(), originals.end(), 0);
  std::vector<Element> elements = mesh.elements;
  for (const auto& [width, a, b] : gaps) {
    if (!joined.join(parts[a], parts[b])) continue;
    originals.push_back(segments[a]);
    elements.push_back({Shape::line, {a, b}, mesh.elements[segments[a]].label});
  }
  const int bridges = count(elements) - count(mesh.elements);
  mesh.keep_elements(originals);
  mesh.elements = std::move(elements);
  return bridges;
}

/// The search widens by steps, since a wide one is slow.
int bridge_gaps(MeshData& mesh, double mean_edge, double widest) {
  int bridges = 0;
  for (double radius = 0; radius < widest && facts_of(mesh).parts > 1;) {
    radius = std::min(widest, std::max(mean_edge, 2 * radius));
    bridges += bridge(mesh, gaps_within(mesh, (1 + 1e-9) * radius));
  }
  return bridges;
}

void warn_of_parts(const MeshData& mesh, Log& log) {
  const MeshFacts facts = facts_of(mesh);
  if (facts.parts < 2) return;
  constexpr double farthest_in_edges = 10;
  const std::vector<Gap> gaps = gaps_within(mesh, farthest_in_edges * facts.mean_edge);
  std::string advice;
  if (!gaps.empty()) {
    advice = fmt::format(R"( The narrowest gap is {:.3g} mm, at {} mm; "bridge_gaps" can close it.)",
                         std::get<0>(gaps[0]), to_string(mesh.nodes[std::get<1>(gaps[0])]));
  }
  log.warn(fmt::format("the network is in {} parts, and no wave passes from one to another.{}", facts.parts,
                       advice));
}

}  // namespace

void repair_network(MeshData& mesh, const NetworkRepair& wanted, Log& log, Summary& summary) {
  // Covers coordinates that were stored in single precision.
  constexpr double closeness = 1e-4;
  const double mean_edge = facts_of(mesh).mean_edge, tolerance = closeness * mean_edge;
  if (mean_edge == 0) throw InputError("file", "no segment of this network has any length.");

  int empty = collapse_empty_segments(mesh, tolerance);
  const int merged = wanted.merges_nodes ? merge_close_nodes(mesh, tolerance) : 0;
  const int repeated = drop_repeated_segments(mesh);
  const int bridges = bridge_gaps(mesh, mean_edge, wanted.widest_bridge);
  if (bridges > 0) empty += collapse_empty_segments(mesh, tolerance);

  const auto report = [&](const char* key, int number, const char* deed) {
    summary.set({"mesh", "repairs", key}, number);
    if (number > 0) log.warn("in the network, " + fmt::format(fmt::runtime(deed), number));
  };
  report("empty_segments", empty, "joined the ends of {} segments of no length.");
  report("merged_nodes", merged,
         R"(merged {} nodes with others at the same place; "merge_nodes": false would not.)");
  report("repeated_segments", repeated, "left out {} segments that repeat others.");
  report("bridges", bridges, "added {} segments that bridge gaps between parts.");
  warn_of_parts(mesh, log);
}

}  // namespace tawara
