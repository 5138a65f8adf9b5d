#pragma once

#include <string_view>

/// Files that the build puts into the library.
namespace tawara::report::embedded {

std::string_view page();
std::string_view style();
std::string_view script();
std::string_view font();

}  // namespace tawara::report::embedded
