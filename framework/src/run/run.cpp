#include "tawara/run/run.hpp"

#include <ostream>

#include <fmt/core.h>

#include "tawara/parallel/rendezvous.hpp"
#include "tawara/report/report.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/memory.hpp"
#include "tawara/support/text.hpp"

#include "run/first_failure.hpp"
#include "run/opening.hpp"
#include "run/progress.hpp"
#include "run/resources.hpp"

namespace tawara {
namespace {

constexpr int results_format_version = 1;

/// Steps to the end, or until it is asked to stop, and saves the state when that is due.
void advance(PreparedRun& run, const RunOptions& options, ProgressBar progress, const Comm& comm) {
  CoupledSimulation& simulation = *run.simulation;
  for (simulation.start();; progress.update(simulation.main().time())) {
    const bool stops = !simulation.is_finished() && options.wants_stop && comm.any(options.wants_stop());
    // One that a signal left would otherwise pass for the end of the run.
    const bool is_outdated = simulation.is_finished() && !run.checkpoints->present().empty();
    if (run.output.take_checkpoint_request() || stops || is_outdated) run.checkpoints->save();
    if (stops || simulation.is_finished()) return;
    simulation.step();
  }
}

/// Has the observers finish, whatever happens.
FirstFailure simulate(PreparedRun& run, const RunOptions& options, std::ostream* messages, const Comm& comm) {
  constexpr double patience_s = 30;
  Rendezvous after_failure(comm);
  const Simulation& main = run.simulation->main();
  FirstFailure failure;
  failure.attempt([&] {
    advance(run, options, {messages, options.redraws_progress, main.time(), main.duration()}, comm);
  });
  // Finishing takes every rank, and would hang if this failure were ours alone.
  if (failure.message() && !after_failure.all_arrive_within(patience_s)) failure.throw_if_any();
  std::vector<Summary*> summaries;
  for (BuiltMesh& mesh : run.meshes) summaries.push_back(&mesh.summary);
  failure.attempt([&] { run.simulation->finish(summaries); });
  return failure;
}

/// What the cost of a step's messages follows from.
void report_partition(Summary& section, const Mesh& mesh) {
  const auto most = [&](int number) { return static_cast<int>(mesh.comm().max(number)); };
  section.set({"partition", "most_nodes"}, most(mesh.owned_node_count()));
  section.set({"partition", "most_ghosts"}, most(mesh.node_count() - mesh.owned_node_count()));
  section.set({"partition", "most_neighbors"}, most(count(mesh.ghost_links())));
}

/// Puts what the domains have reported in the run's summary: the main one's at the top.
void report_domains(Summary& summary, PreparedRun& run, const Comm& comm) {
  Timers all;
  for (int k = 0; k < count(run.meshes); ++k) {
    Summary& section = run.meshes[k].summary;
    if (Simulation* member = run.simulation ? run.simulation->members()[k].simulation.get() : nullptr) {
      const Timers& timers = member->domain().timers();
      section.set({"integrator", "type"}, run.meshes[k].plan->integrator.type());
      section.set({"integrator", "steps"}, member->steps());
      section.set({"reached_ms"}, member->time());
      section.set({"timing", "reaction_s"}, comm.max(timers.reaction));
      section.set({"timing", "diffusion_s"}, comm.max(timers.diffusion));
      if (comm.size() > 1) report_partition(section, member->domain().mesh());
      all = {all.reaction + timers.reaction, all.diffusion + timers.diffusion};
    }
    summary.set(k == 0 ? Summary::Path{} : Summary::Path{"domains", run.meshes[k].name}, section);
  }
  summary.set({"timing", "reaction_s"}, comm.max(all.reaction));
  summary.set({"timing", "diffusion_s"}, comm.max(all.diffusion));
}

std::vector<std::string> files_of(const PreparedRun& run) {
  std::vector<std::string> files = run.output.claimed();
  for (std::string& name : run.checkpoints ? run.checkpoints->present() : std::vector<std::string>())
    files.push_back(std::move(name));
  return files;
}

/// A report that cannot be written adds a warning to the summary.
void add_report(PreparedRun& run, Summary& summary, Log& log) {
  ReportSource source{run.output.path(), summary.json(), {}};
  if (!run.simulation) {
    for (BuiltMesh& mesh : run.meshes) source.meshes[mesh.name] = std::move(mesh.data);
  }
  write_report_or_warn(source, log);
  summary.set({"warnings"}, log.warnings());
}

void say(std::ostream* messages, const std::string& text) {
  if (messages != nullptr) *messages << text << std::flush;
}

}  // namespace

void run_pipeline(const Pipeline& pipeline, const RunOptions& options, const Comm& all_ranks) {
  const Stopwatch stopwatch;
  std::ostream* messages = all_ranks.is_root() ? options.messages : nullptr;
  Log log(messages);
  std::vector<BuiltMesh> meshes =
      build_meshes(pipeline, log, !takes_up_earlier_run(options, all_ranks), options.overwrite, all_ranks);
  const WorkingRanks working(all_ranks, meshes, options.may_idle_ranks);
  if (!working.includes_this_rank()) return;
  const Comm comm = working.comm();
  const std::string folder = options.out.string();

  PreparedRun run(pipeline, std::move(meshes), options.out, log, comm);
  if (!open_run(pipeline, options, run, log, comm))
    return say(messages, "the run in " + folder + " has already finished\n");
  say(messages,
      run.description("", "", fmt::format(", on {} rank{}", comm.size(), comm.size() > 1 ? "s" : "")));

  const double setup_s = stopwatch.seconds();
  const double first_time = run.simulation ? run.simulation->main().time() : 0;
  FirstFailure failure = run.simulation ? simulate(run, options, messages, comm) : FirstFailure();
  const bool stopped = !failure.message() && run.simulation && !run.simulation->is_finished();

  Summary summary;
  summary.set({"version"}, results_format_version);
  summary.set({"tawara"}, TAWARA_VERSION);
  summary.set({"status"}, failure.message() ? "failed" : (stopped ? "stopped" : "finished"));
  summary.set({"ranks"}, comm.size());
  summary.set({"threads"}, Kokkos::DefaultHostExecutionSpace().concurrency());
  report_domains(summary, run, comm);
  if (first_time > 0) summary.set({"resumed_at_ms"}, first_time);
  summary.set({"timing", "setup_s"}, setup_s);
  summary.set({"timing", "solve_s"}, stopwatch.seconds() - setup_s);
  summary.set({"peak_memory_bytes"}, static_cast<GlobalId>(comm.sum(peak_memory())));
  summary.set({"warnings"}, log.warnings());
  summary.set({"files"}, files_of(run));
  if (failure.message()) summary.set({"error"}, *failure.message());
  failure.attempt([&] {
    comm.on_root([&] {
      add_report(run, summary, log);
      write_whole_file(options.out / OutputFolder::summary_file, summary.json());
    });
  });

  if (failure.message())
    throw RunError(fmt::format("{}\nThe results so far are in {}", *failure.message(), folder));
  if (stopped) {
    throw RunError(
        fmt::format("the run was stopped at t = {:g} ms, and saved. To go on, add --out {} --resume",
                    run.simulation->main().time(), folder));
  }
  say(messages, "results are in " + folder + "\n");
}

std::string check_pipeline(const Pipeline& pipeline, Log& log, const Comm& comm) {
  PreparedRun run(pipeline, build_meshes(pipeline, log, /*may_write=*/false, /*overwrite=*/false, comm), {},
                  log, comm);
  if (run.checkpoints && pipeline.initial_state) run.checkpoints->load_initial_state();
  const double for_writing = run.simulation ? bytes_to_write(run.simulation->main().domain().mesh()) : 0;
  return fmt::format("{}results: {}\nmemory:  about {}\n", run.description("mesh:    ", "method:  "),
                     join(run.output.claimed()), bytes_text(comm.sum(peak_memory() + for_writing)));
}

}  // namespace tawara
