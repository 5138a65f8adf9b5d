#pragma once

#include <memory>

#include "tawara/mesh/mesh.hpp"

namespace tawara {

/// One rank's share of a mesh, in the order that Mesh prescribes and with local node numbers.
struct MeshPiece {
  MeshData data;
  std::vector<GlobalId> node_ids;
  std::vector<GlobalId> element_ids;
  std::vector<int> ghost_owners;  // of the last nodes
};

/// All of a stored mesh, with its numbers as ids and an entry for every label.
MeshPiece whole_piece(MeshData data);

std::shared_ptr<const Mesh> make_stored_mesh(MeshPiece piece, const MeshFacts& facts, const Comm& comm);

/// The data as a Mesh on this rank alone, numbered as it is. It lets a mesh stage select and assemble.
std::shared_ptr<const Mesh> make_whole_mesh(MeshData data);

}  // namespace tawara
