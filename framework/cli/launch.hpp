#pragma once

#include <string>
#include <vector>

namespace tawara::cli {

/// The physical cores that this process may use.
int available_cores();

/// Has MPI's launcher run this program with these arguments on some ranks, and returns its exit status.
/// Throws RunError if it cannot be started.
int relaunch(int ranks, const std::vector<std::string>& arguments);

}  // namespace tawara::cli
