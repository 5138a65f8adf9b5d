#pragma once

#include <vector>

#include "tawara/mesh/mesh.hpp"

namespace tawara {

/// How many elements meet at each owned node.
inline std::vector<int> degrees_of(const Mesh& mesh) {
  std::vector<int> degrees(mesh.node_count());
  for (int index = 0; index < mesh.element_count(); ++index) {
    for (const int node : mesh.element(index)) ++degrees[node];
  }
  degrees.resize(mesh.owned_node_count());
  return degrees;
}

}  // namespace tawara
