#pragma once

#include <string>
#include <vector>

namespace tawara::cli {

/// The physical cores that this process may use.
int available_cores();

/// One for each core, or for each team of the threads that the user asks for; on a GPU, one.
int usual_ranks();

/// Keeps the threads of so many child processes to the cores that there are, unless the user has chosen.
void share_cores_among(int processes);

/// Has MPI's launcher run this program with these arguments on some ranks, and returns its exit status.
/// Throws RunError if it cannot be started.
int relaunch(int ranks, const std::vector<std::string>& arguments);

}  // namespace tawara::cli
