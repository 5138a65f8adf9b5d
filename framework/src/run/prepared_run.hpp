#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "run/checkpoints.hpp"
#include "run/meshes.hpp"

namespace tawara {

/// A pipeline that has been set up, with every check made and nothing written yet.
struct PreparedRun {
  static constexpr const char* pipeline_file = "pipeline.json";

  /// The pipeline and the log must outlive it.
  PreparedRun(const Pipeline& pipeline, std::vector<BuiltMesh> built, const std::filesystem::path& out,
              Log& log, const Comm& comm);

  /// Some lines on each domain, each led by its label.
  std::string description(const std::string& mesh_label, const std::string& method_label,
                          const std::string& after_first_mesh = {}) const;

  std::vector<BuiltMesh> meshes;
  OutputFolder output;
  PipelineText text;

  // Null if the pipeline only builds meshes.
  std::unique_ptr<CoupledSimulation> simulation;
  std::unique_ptr<Checkpoints> checkpoints;
};

}  // namespace tawara
