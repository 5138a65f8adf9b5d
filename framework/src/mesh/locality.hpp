#pragma once

#include "tawara/mesh/stored_mesh.hpp"

namespace tawara {

/// Puts the owned nodes in the order of a k-d tree: for any power of two, each aligned run of that many is a
/// compact patch of tissue. Ids, ghosts and the order of the elements stay as they are, so no sum changes.
///
/// Cables, and nodes that already lie in long even rows, keep their order, which is the quicker one.
void order_for_locality(MeshPiece& piece);

}  // namespace tawara
