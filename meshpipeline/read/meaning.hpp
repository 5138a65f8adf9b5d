#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/support/log.hpp"

namespace tawara {

/// Takes labels from the named fields. With none named, and if the format gave no labels, takes them from
/// fields with the usual names. Each element has the first value that is not NaN.
void take_labels(MeshData& mesh, const std::optional<std::vector<std::string>>& names, Log& log);

/// Makes a field the mesh's `fiber` or `sheet`: the named one, or else one with a usual name for that role.
void take_directions(MeshData& mesh, const std::string& role, const std::optional<std::string>& name,
                     Log& log);

}  // namespace tawara
