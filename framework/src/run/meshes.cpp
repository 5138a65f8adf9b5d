#include "run/meshes.hpp"

#include <fmt/core.h>

#include "tawara/mesh/distribute.hpp"
#include "tawara/mesh/repair.hpp"

#include "run/resources.hpp"

namespace tawara {
namespace {

void report_mesh(Summary& summary, const MeshFacts& facts) {
  summary.set({"mesh", "nodes"}, facts.nodes);
  summary.set({"mesh", "elements"}, facts.elements);
  summary.set({"mesh", "dimension"}, facts.dimension);
  summary.set({"mesh", "parts"}, facts.parts);
  summary.set({"mesh", "mean_edge"}, facts.mean_edge);
  summary.set({"mesh", "measure"}, facts.measure);
}

void run_stages(const Pipeline& pipeline, std::vector<BuiltMesh>& meshes, Log& log, bool may_write,
                bool overwrite) {
  const auto inputs = std::make_shared<MeshStage::Context::Paths>();
  for (int k = 0; k < count(meshes); ++k) {
    MeshData start;
    for (int earlier = 0; earlier < k; ++earlier) {
      if (meshes[earlier].name == pipeline.domains[k - 1].second.start_from) start = meshes[earlier].data;
    }
    meshes[k].data = build_mesh(meshes[k].plan->mesh, {log, meshes[k].summary, may_write, overwrite, inputs},
                                std::move(start));
  }
}

}  // namespace

std::vector<BuiltMesh> build_meshes(const Pipeline& pipeline, Log& log, bool may_write, bool overwrite,
                                    const Comm& comm) {
  std::vector<BuiltMesh> meshes;
  meshes.push_back({Domains::main, &pipeline, {}, {}, {}});
  for (const auto& [name, plan] : pipeline.domains) meshes.push_back({name, &plan, {}, {}, {}});
  comm.on_root([&] {
    run_stages(pipeline, meshes, log, may_write, overwrite);
    for (BuiltMesh& mesh : meshes) {
      if (pipeline.duration)
        (*mesh.plan->place)["mesh"].blame([&] { prepare_for_simulation(mesh.data, log); });
      mesh.facts = facts_of(mesh.data);
    }
  });
  for (BuiltMesh& mesh : meshes) {
    comm.broadcast(mesh.facts);
    report_mesh(mesh.summary, mesh.facts);
  }
  return meshes;
}

std::vector<std::shared_ptr<const Mesh>> distribute_all(std::vector<BuiltMesh>& meshes, const Comm& comm) {
  for (const BuiltMesh& mesh : meshes) require_memory(*mesh.plan, mesh.facts.nodes, comm);
  std::vector<std::shared_ptr<const Mesh>> shares;
  shares.reserve(meshes.size());
  for (BuiltMesh& mesh : meshes) {
    shares.push_back(mesh.plan->place->blame(
        [&] { return distribute(std::move(mesh.data), mesh.plan->partitioner, comm); }));
  }
  return shares;
}

std::string mesh_text(const MeshFacts& facts) {
  return fmt::format("{} nodes and {} elements in {}D, mean edge {:.3g} mm", facts.nodes, facts.elements,
                     facts.dimension, facts.mean_edge);
}

}  // namespace tawara
