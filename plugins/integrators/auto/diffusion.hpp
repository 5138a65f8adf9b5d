#pragma once

#include <memory>

#include "tawara/linear/solver_choice.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/simulation/domain.hpp"

#include "schedule.hpp"

namespace tawara::automatic {

/// Second-order steps of dV/dt = diffusion + the cells' rates, which are held. Since the two are not split, a
/// balance between them stays one at any step.
class Diffusion : public Stateful {
 public:
  /// Moves V, and renews the drift.
  virtual void step(double time, double dt, const Motion& motion) = 0;

  /// Steps are best kept to levels that are multiples of this.
  virtual int level_spacing() const { return 1; }

  virtual void report(Summary& summary) const = 0;
};

/// By as few evaluations of the operator as are stable. The schedule must outlive it.
std::unique_ptr<Diffusion> make_explicit(Domain& domain, const Schedule& schedule);

/// Whether explicit steps of this length are likely to cost less than implicit ones.
bool is_explicit_cheaper(Domain& domain, double dt);

/// Whether diffusion reaches across several elements in a step. Such a mesh resolves the front closely, and
/// the error of holding the cells' rates is then at its greatest.
bool is_finely_meshed(Domain& domain, double dt);

/// By Crank-Nicolson. The solver must outlive it.
std::unique_ptr<Diffusion> make_implicit(Domain& domain, const SolverChoice& solver, double usual_dt);

}  // namespace tawara::automatic
