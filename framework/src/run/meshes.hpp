#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tawara/run/pipeline.hpp"

namespace tawara {

/// The mesh of one domain. Its nodes and elements are on the first rank; the facts are on all.
struct BuiltMesh {
  std::string name;
  const DomainPlan* plan = nullptr;
  MeshData data;
  MeshFacts facts;
  Summary summary;  // of the domain, begun by its stages
};

/// The main one first.
std::vector<BuiltMesh> build_meshes(const Pipeline& pipeline, Log& log, bool may_write, bool overwrite,
                                    const Comm& comm);

/// Frees the first rank's copies. Refuses a mesh whose simulation could not fit in memory.
std::vector<std::shared_ptr<const Mesh>> distribute_all(std::vector<BuiltMesh>& meshes, const Comm& comm);

std::string mesh_text(const MeshFacts& facts);

}  // namespace tawara
