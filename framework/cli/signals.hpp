#pragma once

#include <sys/types.h>

namespace tawara::cli {

/// Whether SIGINT, SIGTERM or SIGUSR1 has come since the first call. Until then they end the process as
/// usual, since nothing is there to save; and so does a second interrupt, once the user has waited a second.
bool was_asked_to_stop();

/// Waits for MPI's launcher, which has a process group of its own, and returns its exit status. It would kill
/// the ranks on SIGINT or SIGTERM, so it is sent SIGUSR1 in their place, which it passes on.
int supervise(pid_t launcher);

}  // namespace tawara::cli
