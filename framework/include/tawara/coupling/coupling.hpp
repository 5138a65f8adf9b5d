#pragma once

#include <string>
#include <vector>

#include "tawara/output/folder.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/simulation/domain.hpp"

namespace tawara {

/// The domains of a pipeline, by name. All of them lie on the same ranks.
class Domains {
 public:
  /// The name of the one that the pipeline's own keys describe.
  static constexpr const char* main = "main";

  /// `domain` is null for a mesh that has no tissue.
  void add(std::string name, const Mesh& mesh, Domain* domain);

  /// These throw InputError about `key`, which gave the name.
  const Mesh& mesh(const std::string& name, const std::string& key) const;
  Domain& simulated(const std::string& name, const std::string& key) const;

 private:
  struct Entry {
    std::string name;
    const Mesh* mesh;
    Domain* domain;
  };

  const Entry& find(const std::string& name, const std::string& key) const;

  std::vector<Entry> entries_;
};

/// Passes currents between domains, each of which keeps its own integrator and step. The steps of all domains
/// are taken in the order in which they end. Every rank makes every call.
class Coupling : public Stateful {
 public:
  using Interface = Coupling;
  static constexpr const char* kind = "coupling";

  /// All of it outlives the coupling, which claims its files at once and writes them later.
  struct Context {
    const Domains& domains;
    OutputFolder& output;
    Log& log;
  };

  /// Called once V has its initial or loaded values in every domain.
  virtual void start() {}

  /// The place to feed the domain's inlets.
  virtual void before_step(const Domain& /*domain*/, double /*from*/, double /*to*/) {}

  virtual void after_step(const Domain& /*domain*/, double /*from*/, double /*to*/) {}

  /// For integrators that choose their own steps.
  virtual double longest_step() const { return HUGE_VAL; }

  /// Fills a section of its own, also when the run has failed; the domains are then not to be read.
  virtual void finish(Summary& section) = 0;
};

}  // namespace tawara
