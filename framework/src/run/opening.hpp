#pragma once

#include "tawara/run/run.hpp"

#include "run/prepared_run.hpp"

namespace tawara {

/// Whether --resume finds a run to go on with in the folder. Collective.
bool takes_up_earlier_run(const RunOptions& options, const Comm& comm);

/// Loads the state that the run starts from, opens its folder and writes pipeline.json. Returns false, and
/// changes nothing, if the run is to be resumed and has already finished. Collective.
bool open_run(const Pipeline& pipeline, const RunOptions& options, PreparedRun& run, Log& log,
              const Comm& comm);

}  // namespace tawara
