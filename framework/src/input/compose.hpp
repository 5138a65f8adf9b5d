#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "input/document.hpp"

namespace tawara {

/// Replaces every "include" key at or below a place by the fragments it names.
void expand_includes(Document& document, const JsonPointer& at, const std::filesystem::path& configs);

/// The parts of a key such as `tissue[0].cell`.
std::vector<std::string> path_steps(std::string_view path);

/// Carries out an assignment such as `tissue[0].cell.variant=endo`. Returns the place it set.
JsonPointer assign(Document& document, std::string_view assignment);

}  // namespace tawara
