#pragma once

#include <string>
#include <vector>

#include "tawara/geometry/points.hpp"
#include "tawara/mesh/mesh_data.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/support/log.hpp"

namespace tawara {

/// Lines that branch from one root, which is the first node, and never meet again.
class Network {
 public:
  explicit Network(const Vec3& root) : nodes_{{root, -1, 0, 0, 0}} {}

  struct Node {
    Vec3 position;
    int parent;
    int label;  // of the line from the parent
    int children;
    double path_length;  // from the root
  };

  const Node& operator[](int node) const { return nodes_[node]; }
  int size() const { return count(nodes_); }

  /// Each returns the node at which it ends. A straight line is cut into pieces no longer than `step`.
  int add(int parent, const Vec3& position, int label);
  int add_straight(int parent, const Vec3& end, int label, double step);

  /// Lines whose labels 1, 2, ... have these names, with the labeled nodes "root" and "terminals" and the
  /// field "path_length".
  MeshData mesh(const std::vector<std::string>& names) const;

  /// Notes its length and terminals, and puts them in the summary under "mesh" and the key.
  void report(const std::string& key, Summary& summary, Log& log) const;

 private:
  std::vector<int> terminals() const;

  std::vector<Node> nodes_;
};

}  // namespace tawara
