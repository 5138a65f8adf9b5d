#include "tawara/mesh/stage.hpp"

#include <fmt/core.h>

namespace tawara {

MeshData build_mesh(const std::vector<Recipe<MeshStage>>& stages, const MeshStage::Context& context,
                    MeshData mesh) {
  using Takes = MeshStage::Takes;
  for (const Recipe<MeshStage>& recipe : stages) {
    const std::unique_ptr<MeshStage> stage = recipe.make(context);
    const Takes takes = stage->takes();
    const bool is_first = &recipe == stages.data() && mesh.empty();
    if (takes == Takes::nothing && !is_first) {
      recipe.place().refuse(
          fmt::format("\"{}\" makes a new mesh and would discard the one before it. Put it first, in a "
                      "domain with no \"start_from\".",
                      recipe.type()));
    }
    if (takes != Takes::nothing && takes != Takes::anything && is_first) {
      recipe.place().refuse(fmt::format(
          "\"{}\" works on a mesh. Put a stage that makes or reads one before it.", recipe.type()));
    }
    recipe.place().blame([&] {
      if (takes != Takes::any_mesh) mesh.expand_grid();
      stage->apply(mesh);
    });
  }
  if (mesh.empty() && !stages.empty())
    stages.back().place().refuse("the mesh has no elements after this stage.");
  return mesh;
}

MeshData build_mesh(const std::vector<Recipe<MeshStage>>& stages, Log& log) {
  Summary summary;
  return build_mesh(stages, {log, summary, /*may_write=*/true, /*overwrite=*/false});
}

}  // namespace tawara
