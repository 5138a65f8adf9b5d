#pragma once

#include "tawara/output/summary.hpp"
#include "tawara/simulation/domain.hpp"

namespace tawara {

/// Moves a domain's whole state through time.
class Integrator : public Stateful {
 public:
  using Interface = Integrator;
  static constexpr const char* kind = "integrator";

  /// All of it outlives the integrator.
  struct Context {
    Domain& domain;
    Log& log;
  };

  /// The length of the step that it wants to take next; the same on every rank.
  virtual double step_size(double time) const = 0;

  /// `dt` is what `step_size` gave, or less if the run ends sooner.
  virtual void step(double time, double dt) = 0;

  /// Asks an integrator that chooses its own steps to keep them this short, as a coupling needs.
  virtual void limit_step(double /*longest*/) {}

  /// Adds its figures under "integrator".
  virtual void report(Summary& /*summary*/) const {}
};

}  // namespace tawara
