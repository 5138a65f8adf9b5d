#pragma once

#include <optional>

#include "tawara/linear/earlier_solutions.hpp"
#include "tawara/linear/linear_map.hpp"

#include "electrodes.hpp"

namespace tawara::bidomain {

/// Beyond about this many, keeping solutions for first guesses costs more than the iterations that it saves.
inline constexpr int solutions_kept = 6;

/// The elliptic equation and its solution. Every V here is at the nodes, with room for ghosts.
class Extracellular : public Stateful {
 public:
  Extracellular(const Equations& equations, const Stimuli& stimuli, Recipe<LinearSolver> solver);

  const FloatingParts& parts() const { return parts_; }
  Electrodes& electrodes() { return electrodes_; }

  /// Keeps a step's phi_e, up to a constant in each floating part, as the first guess of `observe`.
  void accept(const ConstVector& phi, const ConstVector& v);

  /// K_i V, until the next call.
  const Vector& intracellular_outflow(const Vector& v);

  /// Ahead of need, so that a fault in the solver's keys is found before the run.
  void make_solver();

  /// Finds phi_e from V and the electrodes' currents. Returns K_i (V + phi_e), until the next call.
  const Vector& solve(const Vector& v);

  /// phi_e for just this V, with its reference and room for ghosts. The steps do not depend on whether it is
  /// asked for.
  const Vector& observe(const ConstVector& v);

  void report(Summary& summary) const;
  void save_or_load(Archive& archive) override;

 private:
  void prepare(const Vector& v);
  void require_converged(const SolveReport& outcome) const;

  const Equations& equations_;
  FloatingParts parts_;
  Electrodes electrodes_;
  Recipe<LinearSolver> recipe_;
  Vector psi_;  // phi_e + c V
  Vector rhs_;
  Vector phi_;

  // Each is made when first needed.
  std::unique_ptr<LinearMap> intracellular_;
  std::unique_ptr<LinearSolver> solver_;
  double negligible_residual_ = 0;
  std::optional<EarlierSolutions> earlier_;
  Vector observed_v_;

  bool holds_observed_ = false;  // in `phi_`
  GlobalId solves_ = 0;
  GlobalId iterations_ = 0;
};

}  // namespace tawara::bidomain
