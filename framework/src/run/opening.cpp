#include "run/opening.hpp"

#include <fstream>

#include <fmt/core.h>

#include "tawara/support/files.hpp"

#include "input/document.hpp"

namespace tawara {
namespace {

Json json_in(const std::filesystem::path& file) { return Json::parse(std::ifstream(file), nullptr, false); }

/// When the run in the folder ended, if it finished.
std::optional<double> end_of_run_in(const std::filesystem::path& folder) {
  const Json summary = json_in(folder / OutputFolder::summary_file);
  if (!summary.contains("status") || summary["status"] != "finished") return std::nullopt;
  return summary.value("reached_ms", 0.0);
}

/// Of a run that left no checkpoint. Refuses another pipeline's results, which starting again would replace.
bool has_finished(const Pipeline& pipeline, const PreparedRun& run, const Comm& comm) {
  const std::filesystem::path& folder = run.output.path();
  bool finished = false;
  comm.on_root([&] {
    const Json stored = json_in(folder / PreparedRun::pipeline_file);
    std::optional<std::string> difference =
        first_difference(stored.dump(), run.text, pipeline.place->registry());
    const std::optional<double> end = end_of_run_in(folder);
    finished = end.has_value();
    if (!difference && finished && *end != pipeline.duration.value_or(0))
      difference = "it had another duration, and left no checkpoint to go on from";
    if (!difference) return;
    throw InputError::placed(
        fmt::format("cannot resume the run in {}: {}. Choose another --out, or use --overwrite.",
                    folder.string(), *difference));
  });
  comm.broadcast(finished);
  return finished;
}

}  // namespace

bool takes_up_earlier_run(const RunOptions& options, const Comm& comm) {
  std::error_code unreadable;
  return options.resume &&
         comm.any(comm.is_root() && exists(options.out / PreparedRun::pipeline_file, unreadable));
}

bool open_run(const Pipeline& pipeline, const RunOptions& options, PreparedRun& run, Log& log,
              const Comm& comm) {
  if (options.resume && run.checkpoints && !run.checkpoints->present().empty()) {
    run.checkpoints->resume();
    if (run.simulation->is_finished() &&
        comm.any(comm.is_root() && end_of_run_in(options.out) == pipeline.duration))
      return false;
    run.output.reopen();
    log.note(fmt::format("going on from t = {:g} ms.", run.simulation->main().time()));
  } else {
    const bool starts_again = takes_up_earlier_run(options, comm);
    if (starts_again && has_finished(pipeline, run, comm)) return false;
    if (run.checkpoints && pipeline.initial_state) run.checkpoints->load_initial_state();
    run.output.open(options.overwrite || starts_again);
    if (options.resume) log.note("there is no checkpoint yet, so the run starts from the beginning.");
  }
  comm.on_root([&] { write_whole_file(options.out / PreparedRun::pipeline_file, run.text.as_set_up); });
  return true;
}

}  // namespace tawara
