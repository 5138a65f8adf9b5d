#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

#include "support/digest.hpp"

namespace tawara {

/// The paths in the JSON of a pipeline that has been read.
std::set<std::string> files_named_in(const std::string& pipeline);

/// Of a file, or of all the parts of a mesh that is kept in several; nothing if there is no such file.
std::optional<Digest> digest_of_input(const std::filesystem::path& file);

}  // namespace tawara
