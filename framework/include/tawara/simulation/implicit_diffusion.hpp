#pragma once

#include <memory>
#include <optional>

#include "tawara/linear/earlier_solutions.hpp"
#include "tawara/linear/solver_choice.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/simulation/domain.hpp"

namespace tawara {

/// Theta-method diffusion steps, for integrators to build on. The matrix and its preconditioner are made once
/// for each length of step, and each solve starts from a guess made of the last few solutions.
class ImplicitDiffusion : public Stateful {
 public:
  ImplicitDiffusion(Domain& domain, double dt, const LateRecipe<LinearSolver>& solver, double theta);

  /// Throws RunError if the solver does not converge.
  void step(double time, double dt);

  void report(Summary& summary) const;
  void save_or_load(Archive& archive) override;

 private:
  void prepare(double dt);
  [[noreturn]] void fail(double time, const SolveReport& outcome);

  Domain& domain_;
  double theta_;
  double dt_ = 0;
  std::unique_ptr<ImplicitSystem> system_;
  Recipe<LinearSolver> recipe_;
  std::unique_ptr<LinearSolver> solver_;
  std::vector<GlobalId> row_ids_;
  double negligible_residual_ = 0;
  Vector rhs_;
  Vector solution_;
  Vector older_solution_;                    // to extrapolate from, unless
  std::optional<EarlierSolutions> earlier_;  // the system asks for these
  GlobalId solves_ = 0;
  GlobalId iterations_ = 0;
};

}  // namespace tawara
