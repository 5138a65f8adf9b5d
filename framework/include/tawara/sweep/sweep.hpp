#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

namespace tawara {

/// Many runs of one pipeline. The texts are as `tawara sweep` takes them.
struct Sweep {
  std::filesystem::path pipeline;
  std::vector<std::string> fixed;      // KEY=VALUE
  std::vector<std::string> varied;     // KEY=VALUE,VALUE,...
  std::filesystem::path list;          // a table with a column for each key, if any
  std::vector<std::string> reference;  // one run's name or one folder, or any number of KEY=VALUE
  std::filesystem::path out;
  std::filesystem::path program;  // that makes each run
  int jobs = 1;
  int ranks = 1;
  bool is_dry = false;  // only says what would run
};

/// Makes the runs that the folder lacks and writes the table. Returns whether all have finished.
///
/// Throws InputError before anything is written. While it works it takes SIGINT, SIGTERM and SIGHUP as a
/// request to stop. It needs neither MPI nor Kokkos running.
bool run_sweep(const Sweep& sweep, std::ostream& messages);

}  // namespace tawara
