#include "tawara/run/run.hpp"

#include <csignal>
#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include "tawara/parallel/runtime.hpp"
#include "tawara/plugin/registry.hpp"

#include "commands.hpp"
#include "launch.hpp"
#include "outcome.hpp"
#include "results_folder.hpp"
#include "signals.hpp"

namespace tawara::cli {
namespace {

struct PipelineArguments {
  std::string file;
  std::vector<std::string> assignments;

  void declare(Command& command) {
    command.option("pipeline", file, "The pipeline's JSON file", true);
    command.option("--set", assignments,
                   "Change a value, as in integrator.dt=0.01 or mesh[0].h=0.2; repeatable");
  }

  Pipeline read(Registry& registry) const {
    const Input input = Input::from_file(file, registry);
    for (const std::string& assignment : assignments) input.set(assignment);
    return read_pipeline(input);
  }
};

struct RunArguments {
  PipelineArguments pipeline;
  std::string out;
  int ranks = 0;
  RunOptions options;

  void declare(Command& command) {
    pipeline.declare(command);
    command.option("--out", out, "The folder for the results; a new one under results/ if left out", false);
    command.option("--ranks", ranks, "How many MPI ranks to start; as many as pay off if left out", 1,
                   1 << 20);
    command.flag("--overwrite", options.overwrite, "Replace earlier results in the folder");
    command.flag("--resume", options.resume, "Go on from the checkpoint in --out, if there is one");
    command.flag("--may-idle-ranks", options.may_idle_ranks, "");
    command.flag("--redraw-progress", options.redraws_progress, "");
  }

  /// Hands over to MPI's launcher if the run is to have several ranks, and returns its exit status.
  std::optional<int> launch_if_parallel(std::vector<std::string> arguments) const {
    const int wanted = ranks > 0 ? ranks : usual_ranks();
    if (wanted == 1) return std::nullopt;
    // Most mistakes are found here, without the wait for MPI.
    Registry registry = Registry::installed();
    if (!pipeline.read(registry).duration && ranks == 0) return std::nullopt;
    arguments.erase(arguments.begin());
    if (ranks == 0) arguments.emplace_back("--may-idle-ranks");
    if (options.redraws_progress) arguments.emplace_back("--redraw-progress");
    return relaunch(wanted, arguments);
  }

  void run() {
    const Comm comm = Comm::world();
    if (ranks > 0 && ranks != comm.size()) {
      throw InputError(
          fmt::format("--ranks is {}, but the launcher started {}. Leave --ranks out.", ranks, comm.size()));
    }
    std::optional<DefaultFolder> folder;
    if (out.empty()) {
      if (comm.is_root()) out = folder.emplace(pipeline.file, options.overwrite).path();
      comm.broadcast(out);
    }
    options.out = out;
    options.wants_stop = was_asked_to_stop;
    options.messages = &std::cerr;
    Registry registry = Registry::installed();
    run_pipeline(pipeline.read(registry), options, comm);
  }
};

}  // namespace

Action run_command(Command& command) {
  const auto given = std::make_shared<RunArguments>();
  given->declare(command);
  return [given](const std::vector<std::string>& arguments) {
    // A reader of the messages that goes away, as `head` does, must not cost the results.
    std::signal(SIGPIPE, SIG_IGN);
    // A limit on the size of files is then reported as a full disk is.
    std::signal(SIGXFSZ, SIG_IGN);
    if (given->options.resume && given->out.empty())
      throw InputError("--resume needs --out, the folder of the run to go on with.");
    if (given->options.resume && given->options.overwrite)
      throw InputError("--resume keeps results and --overwrite removes them. Give one.");
    if (!is_under_launcher()) {
      given->options.redraws_progress = isatty(STDERR_FILENO) != 0;
      if (const auto status = given->launch_if_parallel(arguments)) return *status;
    }
    return on_all_ranks([&] { given->run(); });
  };
}

Action check_command(Command& command) {
  const auto given = std::make_shared<PipelineArguments>();
  given->declare(command);
  return [given](const std::vector<std::string>& /*arguments*/) {
    return on_all_ranks([&] {
      const Comm comm = Comm::world();
      Registry registry = Registry::installed();
      Log log(comm.is_root() ? &std::cerr : nullptr);
      const std::string report = check_pipeline(given->read(registry), log, comm);
      if (comm.is_root()) std::cout << report;
    });
  };
}

}  // namespace tawara::cli
