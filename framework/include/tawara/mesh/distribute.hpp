#pragma once

#include <memory>

#include "tawara/mesh/mesh.hpp"
#include "tawara/mesh/partitioner.hpp"
#include "tawara/plugin/recipe.hpp"

namespace tawara {

/// Gives each rank its share of the first rank's mesh, which is then freed. Of a box, each rank makes its
/// own share and the partitioner is not needed. Ids are the nodes' numbers in the data; local numbers follow
/// space, so that consecutive nodes are close.
std::shared_ptr<const Mesh> distribute(MeshData data, const Recipe<Partitioner>& partitioner,
                                       const Comm& comm);

}  // namespace tawara
