#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "tawara/output/state_store.hpp"
#include "tawara/run/coupled_simulation.hpp"

#include "run/same_pipeline.hpp"

namespace tawara {

/// Saves a run in its folder, keeping the checkpoint before, and loads it. Every rank makes every call.
class Checkpoints {
 public:
  /// The arguments must outlive it.
  Checkpoints(const Pipeline& pipeline, const PipelineText& text, CoupledSimulation& simulation,
              OutputFolder& output, Log& log);

  /// The names of those in the folder, the newest first.
  std::vector<std::string> present() const;

  /// Throws RunError, and then leaves the earlier ones as they were.
  void save();

  /// Goes on from the newest. Throws InputError if it is damaged or is another pipeline's.
  void resume();

  /// Takes the tissue's state, and nothing else, from the pipeline's `initial_state`.
  void load_initial_state();

 private:
  StateStore& store();
  void save_or_check_meshes(Archive& archive) const;
  void save_or_check_inputs(Archive& archive) const;

  const Pipeline& pipeline_;
  const PipelineText& text_;
  CoupledSimulation& simulation_;
  const OutputFolder& output_;
  Log& log_;
  Comm comm_;
  std::filesystem::path latest_, previous_;
  std::unique_ptr<StateStore> store_;
  std::map<std::string, double> input_digests_;  // by path, on the first rank
};

}  // namespace tawara
