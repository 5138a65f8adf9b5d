#include "tawara/run/pipeline.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/support/text.hpp"

namespace tawara {
namespace {

void require_needs_met(const DomainPlan& plan) {
  std::vector<const AnyRecipe*> parts{&plan.domain.spatial_operator, &plan.integrator};
  for (const auto& stage : plan.mesh) parts.push_back(&stage);
  for (const auto& observer : plan.observers) parts.push_back(&observer);
  for (const TissueEntry& entry : plan.domain.tissue) {
    if (entry.cell) parts.push_back(&*entry.cell);
  }
  std::vector<std::string> offered;
  for (const AnyRecipe* part : parts) {
    for (const std::string& feature : part->traits().offers) offered.push_back(feature);
  }
  for (const AnyRecipe* part : parts) {
    for (const std::string& need : part->traits().needs) {
      if (std::find(offered.begin(), offered.end(), need) != offered.end()) continue;
      part->place().refuse(fmt::format(
          R"("{}" needs {}, which neither the operator "{}" nor any other part of this pipeline offers. On offer: {}.)",
          part->type(), need, plan.domain.spatial_operator.type(),
          offered.empty() ? "nothing" : join(offered)));
    }
  }
}

void complete(const DomainPlan& plan) {
  // The first entry overrides nothing, so the defaults can be recorded there.
  const Input& first = *plan.domain.tissue[0].place;
  first["chi"].fill(fmt::format("{}", Material::default_chi));
  first["cm"].fill(fmt::format("{}", Material::default_cm));
  require_needs_met(plan);
}

void require_names_known(const Named<FurtherDomain>& domains) {
  std::vector<std::string> earlier{Domains::main};
  for (const auto& [name, plan] : domains) {
    if (name == Domains::main)
      plan.place->refuse("this is the name of the pipeline's own domain. Choose another.");
    if (plan.start_from && std::find(earlier.begin(), earlier.end(), *plan.start_from) == earlier.end()) {
      (*plan.place)["start_from"].refuse("no domain before this one has that name. " +
                                         suggestion(*plan.start_from, earlier));
    }
    earlier.push_back(name);
  }
}

}  // namespace

void DomainPlan::declare(Parameters& parameters) {
  parameters.add("mesh", mesh, "Stages that make the mesh, in order").items(1);
  parameters.add("partitioner", partitioner, "Shares a stored mesh among the ranks")
      .defaults_to_json(R"({"include": "defaults/partitioner"})");
  domain.declare(parameters);
  parameters.add("integrator", integrator, "The method in time")
      .defaults_to_json(R"({"include": "defaults/integrator"})");
  parameters.add("observers", observers, "What to record")
      .defaults_to_json(R"([{"include": "defaults/observer"}])");
}

void FurtherDomain::declare(Parameters& parameters) {
  parameters.add("start_from", start_from,
                 R"(The stages begin with a copy of this domain's mesh, such as "main")");
  DomainPlan::declare(parameters);
}

void Pipeline::declare(Parameters& parameters) {
  parameters.add("version", version, "Of the pipeline format").between(1, format_version).defaults_to(1);
  parameters.add("$schema", schema, "For editors: a file written by `tawara schema`");
  parameters.add("description", description, "What the pipeline is for");
  DomainPlan::declare(parameters);
  parameters.add("duration", duration, "Time to simulate; without it, only the mesh is built")
      .unit("ms")
      .at_least(0);
  parameters.add("domains", domains, "Further domains, such as a Purkinje network, by name").optional();
  parameters.add("couplings", couplings, "What passes between the domains").optional();
  parameters.add("initial_state", initial_state, "A checkpoint whose state the tissue has at t = 0");
  parameters.add("store", store, "The format of checkpoints; defaults/store if left out");
}

Pipeline read_pipeline(const Input& input) {
  // Before the keys, which a later format may have changed.
  if (const Input version = input["version"];
      version.is_given() && version.quantity("") > Pipeline::format_version) {
    version.refuse(fmt::format("this Tawara reads pipelines up to version {}. Use a newer one.",
                               Pipeline::format_version));
  }
  // A step with no method asks for fixed steps, which the default method does not take.
  std::vector<Input> integrators{input["integrator"]};
  if (const Input domains = input["domains"]; domains.is_object()) {
    for (const std::string& name : domains.keys()) integrators.push_back(domains[name]["integrator"]);
  }
  for (const Input& integrator : integrators) {
    if (integrator.is_object() && integrator["dt"].is_given())
      integrator.fill(R"({"include": "defaults/integrator_with_dt"})");
  }
  auto pipeline = read_settings<Pipeline>(input);
  require_names_known(pipeline.domains);
  if (!pipeline.duration) return pipeline;
  if (pipeline.domain.tissue.empty())
    input.refuse(R"(add a "tissue" list, with a cell model and conductivities.)");
  complete(pipeline);
  for (const auto& [name, plan] : pipeline.domains) {
    if (!plan.domain.tissue.empty()) complete(plan);
    if (plan.domain.tissue.empty() && !plan.domain.stimuli.empty())
      plan.place->refuse(R"(it has stimuli but no "tissue" for them to reach.)");
  }
  return pipeline;
}

}  // namespace tawara
