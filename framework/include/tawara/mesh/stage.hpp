#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/plugin/recipe.hpp"
#include "tawara/support/log.hpp"

namespace tawara {

/// One step in making a mesh. Stages run on the first rank, before the mesh is shared out.
class MeshStage {
 public:
  using Interface = MeshStage;
  static constexpr const char* kind = "mesh";
  struct Context {
    Log& log;
    Summary& summary;  // becomes summary.json, in which stages put their figures under "mesh"
    bool may_write;    // false when the pipeline is only being checked
    bool overwrite;    // whether the user allows files that exist to be replaced

    /// Stages add the files that they read, which no later stage replaces.
    using Paths = std::vector<std::filesystem::path>;
    std::shared_ptr<Paths> inputs = std::make_shared<Paths>();
  };

  /// What a stage must be handed.
  enum class Takes {
    nothing,      // it makes a mesh, and so comes first
    any_mesh,     // even a box that is only described, to which it may add uniform fields
    stored_mesh,  // nodes and elements
    anything,     // a stored mesh or none
  };

  virtual ~MeshStage() = default;
  virtual Takes takes() const { return Takes::stored_mesh; }
  virtual void apply(MeshData& mesh) = 0;
};

/// Runs the stages in order, on a mesh that may be empty.
MeshData build_mesh(const std::vector<Recipe<MeshStage>>& stages, const MeshStage::Context& context,
                    MeshData mesh = {});

/// The same, with no summary kept. Stages may write files but not replace them.
MeshData build_mesh(const std::vector<Recipe<MeshStage>>& stages, Log& log);

}  // namespace tawara
