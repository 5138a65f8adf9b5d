#include "tawara/geometry/network.hpp"

#include <fmt/core.h>

namespace tawara {

int Network::add(int parent, const Vec3& position, int label) {
  Node& from = nodes_[parent];
  ++from.children;
  nodes_.push_back({position, parent, label, 0, from.path_length + norm(position - from.position)});
  return size() - 1;
}

int Network::add_straight(int parent, const Vec3& end, int label, double step) {
  const Vec3 start = nodes_[parent].position;
  const int pieces = static_cast<int>(std::ceil(norm(end - start) / step - 1e-3));
  for (int piece = 1; piece <= pieces; ++piece)
    parent = add(parent, start + piece * (end - start) / pieces, label);
  return parent;
}

std::vector<int> Network::terminals() const {
  std::vector<int> found;
  for (int node = 1; node < size(); ++node) {
    if (nodes_[node].children == 0) found.push_back(node);
  }
  return found;
}

MeshData Network::mesh(const std::vector<std::string>& names) const {
  MeshData mesh;
  std::vector<double>& path_lengths = mesh.fields["path_length"].values;
  for (const Node& node : nodes_) {
    if (node.parent >= 0)
      mesh.elements.push_back({Shape::line, {node.parent, count(mesh.nodes)}, node.label});
    mesh.nodes.push_back(node.position);
    path_lengths.push_back(node.path_length);
  }
  for (const std::string& name : names) mesh.labels.push_back({1, count(mesh.labels) + 1, name, {}});
  mesh.labels.push_back({0, count(mesh.labels) + 1, "root", {0}});
  mesh.labels.push_back({0, count(mesh.labels) + 1, "terminals", terminals()});
  return mesh;
}

void Network::report(const std::string& key, Summary& summary, Log& log) const {
  double length = 0, longest_path = 0;
  for (const Node& node : nodes_) {
    if (node.parent >= 0) length += node.path_length - nodes_[node.parent].path_length;
    longest_path = std::max(longest_path, node.path_length);
  }
  const int ends = count(terminals());
  const Vec3& root = nodes_[0].position;
  summary.set({"mesh", key, "root"}, std::vector<double>(root.begin(), root.end()));
  summary.set({"mesh", key, "terminals"}, ends);
  summary.set({"mesh", key, "length"}, length);
  summary.set({"mesh", key, "longest_path"}, longest_path);
  log.note(fmt::format("grew {:.4g} mm of network from {} mm, with {} terminals up to {:.3g} mm along it",
                       length, to_string(root), ends, longest_path));
}

}  // namespace tawara
