#include "tawara/sweep/sweep.hpp"

#include <algorithm>
#include <csignal>
#include <iostream>
#include <memory>

#include "tawara/parallel/runtime.hpp"
#include "tawara/support/error.hpp"

#include "commands.hpp"
#include "launch.hpp"
#include "outcome.hpp"

namespace tawara::cli {
namespace {

struct SweepArguments {
  std::string pipeline, list, out;
  int jobs = 0;
  Sweep sweep;

  void declare(Command& command) {
    command.option("pipeline", pipeline, "The pipeline's JSON file", true);
    command.option("--vary", sweep.varied,
                   "A key and its values, as in integrator.dt=0.01,0.02; repeat it for a grid");
    command.option("--list", list, "A CSV file with a column for each key and a row for each run", false);
    command.option("--set", sweep.fixed, "Change a value in every run; repeatable");
    command.option(
        "--reference", sweep.reference,
        "What to measure errors against: a run's name or number, a folder of results, or each run itself "
        "with KEY=VALUE changed (repeatable)");
    command.option("--out", out,
                   "The sweep's folder, whose finished runs are kept; results/NAME-sweep if left out", false);
    command.option("--jobs", jobs, "How many runs at once; as many as the cores allow if left out", 1,
                   1 << 16);
    command.option("--ranks", sweep.ranks, "How many MPI ranks for each run; 1 if left out", 1, 1 << 20);
    command.flag("--dry-run", sweep.is_dry, "Say what would run, and write nothing");
  }

  int run() {
    namespace fs = std::filesystem;
    if (is_under_launcher())
      throw InputError(
          "a sweep starts its own processes. Run it without mpirun or srun, and use --jobs and --ranks.");
    sweep.pipeline = pipeline;
    sweep.list = list;
    sweep.out =
        out.empty() ? fs::path("results") / (sweep.pipeline.stem().string() + "-sweep") : fs::path(out);
    sweep.program = fs::read_symlink("/proc/self/exe");
    sweep.jobs = jobs > 0 ? jobs : std::max(1, usual_ranks() / sweep.ranks);
    share_cores_among(sweep.jobs * sweep.ranks);
    std::signal(SIGPIPE, SIG_IGN);
    return run_sweep(sweep, std::cerr) ? 0 : failed_status;
  }
};

}  // namespace

Action sweep_command(Command& command) {
  const auto given = std::make_shared<SweepArguments>();
  given->declare(command);
  return [given](const std::vector<std::string>& /*arguments*/) { return given->run(); };
}

}  // namespace tawara::cli
