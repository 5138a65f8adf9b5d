#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tawara/run/simulation.hpp"

namespace tawara {

/// All the domains of a pipeline, and the couplings between them.
class CoupledSimulation : public Stateful {
 public:
  struct Member {
    std::string name;
    const DomainPlan* plan;
    std::shared_ptr<const Mesh> mesh;
    std::unique_ptr<OutputFolder> output;
    std::unique_ptr<Simulation> simulation;  // null for a mesh that has no tissue
  };

  /// Takes the main mesh and then those of the further domains. Checks all that is left to check, and writes
  /// nothing. The arguments must outlive it.
  CoupledSimulation(const Pipeline& pipeline, const std::vector<std::shared_ptr<const Mesh>>& meshes,
                    OutputFolder& output, Log& log);

  /// The main one first.
  const std::vector<Member>& members() const { return members_; }
  Simulation& main() const { return *members_[0].simulation; }
  bool is_finished() const { return next_to_step() == nullptr; }

  /// As `Simulation::start`.
  void start();

  /// Takes one step of the main domain, after the steps of the others that end no later.
  void step();

  /// Fills one summary for each member; the couplings go in the first. If some parts fail, the rest still
  /// finish.
  void finish(const std::vector<Summary*>& summaries);

  void save_or_load(Archive& archive) override;

  /// As `Simulation::load_tissue`, in every domain.
  void load_tissue(Archive& archive);

 private:
  Simulation* next_to_step() const;

  const Pipeline& pipeline_;
  std::vector<Member> members_;
  Domains domains_;
  std::vector<std::unique_ptr<Coupling>> couplings_;
};

}  // namespace tawara
