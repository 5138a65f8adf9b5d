#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tawara/coupling/coupling.hpp"
#include "tawara/mesh/partitioner.hpp"
#include "tawara/mesh/stage.hpp"
#include "tawara/output/state_store.hpp"
#include "tawara/simulation/integrator.hpp"
#include "tawara/simulation/observer.hpp"

namespace tawara {

/// The keys that every domain has.
struct DomainPlan : Placed {
  std::vector<Recipe<MeshStage>> mesh;
  Recipe<Partitioner> partitioner;
  DomainSettings domain;
  Recipe<Integrator> integrator;
  std::vector<Recipe<Observer>> observers;

  void declare(Parameters& parameters);
};

/// An item of `domains`. With no tissue it is only a mesh, for a coupling to use.
struct FurtherDomain : DomainPlan {
  std::optional<std::string> start_from;

  void declare(Parameters& parameters);
};

/// A whole pipeline, checked as far as it can be without a mesh. Its own keys describe the main domain.
struct Pipeline : DomainPlan {
  static constexpr int format_version = 1;

  int version = format_version;
  std::optional<std::string> schema;
  std::optional<std::string> description;
  std::optional<double> duration;
  Named<FurtherDomain> domains;
  std::vector<Recipe<Coupling>> couplings;
  std::optional<std::filesystem::path> initial_state;
  std::optional<Recipe<StateStore>> store;

  void declare(Parameters& parameters);
};

/// Loads the plugins that it names and fills the input with the defaults. Needs neither MPI nor Kokkos
/// running.
Pipeline read_pipeline(const Input& input);

}  // namespace tawara
