#include "tawara/mesh/node_graph.hpp"

namespace tawara {

NodeGraph::NodeGraph(const MeshData& mesh) {
  const int dimension = mesh.dimension();
  const IndexLists with_repeats(count(mesh.nodes), [&](const auto& add) {
    for (const Element& element : mesh.elements) {
      const ShapeInfo& shape = info(element.shape);
      if (shape.dimension != dimension) continue;
      for (const auto& [a, b] : shape.edges) {
        add(element.nodes[a], element.nodes[b]);
        add(element.nodes[b], element.nodes[a]);
      }
    }
  });
  std::vector<int> last_seen_from(mesh.nodes.size(), -1);
  starts.push_back(0);
  for (int node = 0; node < count(mesh.nodes); ++node) {
    last_seen_from[node] = node;
    for (const int other : with_repeats[node]) {
      if (last_seen_from[other] != node) neighbors.push_back(other);
      last_seen_from[other] = node;
    }
    starts.push_back(neighbors.size());
  }
}

std::vector<int> NodeGraph::parts() const {
  std::vector<int> part(node_count(), -1);
  std::vector<int> frontier;
  int found = 0;
  for (int seed = 0; seed < node_count(); ++seed) {
    if (part[seed] >= 0) continue;
    part[seed] = found;
    for (frontier = {seed}; !frontier.empty();) {
      const int node = frontier.back();
      frontier.pop_back();
      for (const int other : neighbors_of(node)) {
        if (part[other] < 0) frontier.push_back(other);
        part[other] = found;
      }
    }
    ++found;
  }
  return part;
}

}  // namespace tawara
