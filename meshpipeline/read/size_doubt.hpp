#pragma once

#include <optional>
#include <string>

#include "tawara/mesh/mesh_data.hpp"

namespace tawara {

/// A warning if the mesh, in mm, has a size that suggests another unit than the one it was read in.
std::optional<std::string> doubt_about_size(const MeshData& mesh, double unit);

}  // namespace tawara
