#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>

#include "tawara/run/pipeline.hpp"

namespace tawara {

struct RunOptions {
  std::filesystem::path out;
  bool overwrite = false;
  bool may_idle_ranks = false;       // when the mesh is too small for all of them to pay off
  std::ostream* messages = nullptr;  // used on the first rank
  bool redraws_progress = false;
  bool resume = false;  // from the checkpoint in `out`, if there is one

  /// Asked before each step. If it says yes on any rank, the run saves a checkpoint and ends.
  std::function<bool()> wants_stop{};
};

/// Builds the mesh, simulates, and writes the results. Every rank must call it.
///
/// Throws InputError before any result is written or removed. Throws RunError after the results so far, and a
/// summary with the status "failed" or "stopped", have been written.
void run_pipeline(const Pipeline& pipeline, const RunOptions& options, const Comm& all_ranks);

/// Sets everything up without stepping or writing results, and says what would run.
std::string check_pipeline(const Pipeline& pipeline, Log& log, const Comm& comm);

}  // namespace tawara
