#include "tawara/run/coupled_simulation.hpp"

#include <fmt/core.h>

#include "run/first_failure.hpp"

namespace tawara {

CoupledSimulation::CoupledSimulation(const Pipeline& pipeline,
                                     const std::vector<std::shared_ptr<const Mesh>>& meshes,
                                     OutputFolder& output, Log& log)
    : pipeline_(pipeline) {
  members_.push_back(
      {Domains::main, &pipeline, meshes.at(0), std::make_unique<OutputFolder>(output), nullptr});
  for (const auto& [name, plan] : pipeline.domains) {
    members_.push_back({name, &plan, meshes.at(members_.size()), nullptr, nullptr});
    Member& member = members_.back();
    member.output =
        std::make_unique<OutputFolder>(plan.place->blame([&] { return output.subfolder(member.name); }));
  }
  for (Member& member : members_) {
    if (!member.plan->domain.tissue.empty()) {
      member.simulation = member.plan->place->blame([&] {
        return std::make_unique<Simulation>(*member.plan, pipeline.duration.value(), member.mesh,
                                            *member.output, log);
      });
    }
    domains_.add(member.name, *member.mesh, member.simulation ? &member.simulation->domain() : nullptr);
  }
  double longest_step = HUGE_VAL;
  for (const Recipe<Coupling>& coupling : pipeline.couplings) {
    couplings_.push_back(coupling.make({domains_, output, log}));
    longest_step = std::min(longest_step, couplings_.back()->longest_step());
  }
  for (const Member& member : members_) {
    if (member.simulation && std::isfinite(longest_step))
      member.simulation->integrator().limit_step(longest_step);
  }
}

void CoupledSimulation::start() {
  for (const Member& member : members_) {
    if (member.simulation) member.simulation->start();
  }
  for (const auto& coupling : couplings_) coupling->start();
}

Simulation* CoupledSimulation::next_to_step() const {
  // Steps that end together but for rounding go in a fixed order, with the main domain's last.
  constexpr double rounding = 1e-12;
  Simulation* next = nullptr;
  for (const Member& member : members_) {
    Simulation* candidate = member.simulation.get();
    if (candidate == nullptr || candidate->is_finished()) continue;
    if (next == nullptr || candidate->next_time() <= next->next_time() * (1 + rounding)) next = candidate;
  }
  return next;
}

void CoupledSimulation::step() {
  while (Simulation* next = next_to_step()) {
    const double from = next->time(), to = next->next_time();
    for (const auto& coupling : couplings_) coupling->before_step(next->domain(), from, to);
    try {
      next->step();
    } catch (const RunError& error) {
      for (const Member& member : members_) {
        if (member.simulation.get() == next && next != &main())
          throw RunError(fmt::format(R"(in the domain "{}", {})", member.name, error.what()));
      }
      throw;
    }
    for (const auto& coupling : couplings_) coupling->after_step(next->domain(), from, to);
    if (next == &main()) return;
  }
}

void CoupledSimulation::finish(const std::vector<Summary*>& summaries) {
  FirstFailure failure;
  for (int k = 0; k < count(members_); ++k) {
    if (members_[k].simulation) failure.attempt([&] { members_[k].simulation->finish(*summaries.at(k)); });
  }
  for (int k = 0; k < count(couplings_); ++k) {
    Summary section;
    section.set({"type"}, pipeline_.couplings[k].type());
    failure.attempt([&] { couplings_[k]->finish(section); });
    summaries.at(0)->set({"couplings", std::to_string(k)}, section);
  }
  failure.throw_if_any();
}

void CoupledSimulation::load_tissue(Archive& archive) {
  for (int k = 0; k < count(members_); ++k) {
    ArchiveSection section(archive, fmt::format("domains/{}", k));
    if (members_[k].simulation) members_[k].simulation->load_tissue(section);
  }
}

void CoupledSimulation::save_or_load(Archive& archive) {
  for (int k = 0; k < count(members_); ++k) {
    if (members_[k].simulation)
      members_[k].simulation->save_or_load_as(fmt::format("domains/{}", k), archive);
  }
  for (int k = 0; k < count(couplings_); ++k)
    couplings_[k]->save_or_load_as(fmt::format("couplings/{}", k), archive);
}

}  // namespace tawara
