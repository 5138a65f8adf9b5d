#include "run/prepared_run.hpp"

#include <fmt/core.h>

#include "tawara/report/report.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

std::string method_text(const DomainPlan& plan, const Simulation& simulation) {
  std::vector<std::string> cells;
  for (const TissueEntry& entry : plan.domain.tissue) {
    if (entry.cell && (cells.empty() || cells.back() != entry.cell->type()))
      cells.push_back(entry.cell->type());
  }
  return fmt::format("{} with {}, by {} for {:g} ms from a step of {:.4g} ms",
                     plan.domain.spatial_operator.type(), join(cells), plan.integrator.type(),
                     simulation.duration(), simulation.integrator().step_size(simulation.time()));
}

}  // namespace

PreparedRun::PreparedRun(const Pipeline& pipeline, std::vector<BuiltMesh> built,
                         const std::filesystem::path& out, Log& log, const Comm& comm)
    : meshes(std::move(built)), output(out, comm) {
  text.as_read = pipeline.place->json();
  output.claim(pipeline_file, ".json");
  output.claim(report_file, ".html");
  if (pipeline.duration) {
    simulation = std::make_unique<CoupledSimulation>(pipeline, distribute_all(meshes, comm), output, log);
    checkpoints = pipeline.place->blame(
        [&] { return std::make_unique<Checkpoints>(pipeline, text, *simulation, output, log); });
  }
  text.as_set_up = pipeline.place->json(2) + "\n";
}

std::string PreparedRun::description(const std::string& mesh_label, const std::string& method_label,
                                     const std::string& after_first_mesh) const {
  std::string lines;
  for (int k = 0; k < count(meshes); ++k) {
    const std::string name = k == 0 ? "" : meshes[k].name + ": ";
    lines += fmt::format("{}{}{}{}\n", mesh_label, name, mesh_text(meshes[k].facts),
                         k == 0 ? after_first_mesh : "");
    if (const Simulation* member = simulation ? simulation->members()[k].simulation.get() : nullptr)
      lines += fmt::format("{}{}{}\n", method_label, name, method_text(*meshes[k].plan, *member));
  }
  return lines;
}

}  // namespace tawara
