#pragma once

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/support/log.hpp"

namespace tawara {

struct NetworkRepair {
  bool merges_nodes = true;
  double widest_bridge = 0;  // mm
};

/// Of a mesh of lines: joins the ends of segments that have no length, and nodes that coincide; keeps a
/// repeated segment once; and bridges gaps between parts. Warns of each, and of parts that stay apart, and
/// counts them under "mesh", "repairs".
void repair_network(MeshData& mesh, const NetworkRepair& wanted, Log& log, Summary& summary);

}  // namespace tawara
