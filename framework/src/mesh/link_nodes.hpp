#pragma once

#include <unordered_map>
#include <utility>

#include "tawara/mesh/mesh.hpp"

namespace tawara {

/// Links the ghost nodes of a mesh to their owners, in whatever order those list their nodes.
inline GhostLinks link_nodes(const Comm& comm, std::vector<Ghost> ghosts, const std::vector<GlobalId>& ids) {
  if (comm.size() == 1) return {};
  std::unordered_map<GlobalId, int> numbers(ids.size());
  for (int node = 0; node < count(ids); ++node) numbers.emplace(ids[node], node);
  return link_ghosts(comm, std::move(ghosts), [&](GlobalId id) { return numbers.at(id); });
}

}  // namespace tawara
