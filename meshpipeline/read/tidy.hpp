#pragma once

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/support/log.hpp"

namespace tawara {

/// Fields on elements are zero on the new ones.
void append_elements(MeshData& mesh, const std::vector<Element>& elements);

/// Puts another node in each one's place, and drops the lines and triangles that this collapses.
void replace_nodes(MeshData& mesh, const std::vector<int>& replacement);

/// Does so for nodes at exactly the same position.
void merge_coincident_nodes(MeshData& mesh);

/// Gmsh repeats an element for each group that it is in. Keeps tissue once, in the smallest of its groups.
void merge_overlapping_groups(MeshData& mesh, Log& log);

}  // namespace tawara
