#pragma once

#include "extracellular.hpp"
#include "membrane.hpp"

namespace tawara::bidomain {

/// M dV/dt = -K_i (V0 + phi_e) - S (V - V0), where phi_e was solved for at V0, and S is that of
/// `Equations::parabolic`. So substeps need no solve, and may be nearly as long as the monodomain's.
class ExplicitRate : public Stateful {
 public:
  /// A lumped mass needs no solver.
  ExplicitRate(const Equations& equations, const Membrane& membrane, Extracellular& extracellular,
               const std::optional<Recipe<LinearSolver>>& mass_solver);

  /// Takes the electrodes' currents for an interval. Makes this V the V0 if asked to, or if they have
  /// changed.
  void hold(double from, double to, const Vector& v, bool solves);

  /// At the sites. What `rate` holds on entry is the first guess.
  void find(double time, const Vector& v, const Vector& rate);

  double decay_bound();
  double fastest_decay();

  void save_or_load(Archive& archive) override;

 private:
  bool divide_by_mass(const Vector& flow, const Vector& rate);

  const Equations& equations_;
  const Membrane& membrane_;
  Extracellular& extracellular_;
  std::unique_ptr<LinearMap> inflow_;  // -S
  ConstVector inverse_mass_;
  std::unique_ptr<LinearSolver> mass_solver_;
  Vector held_;  // S V0 - K_i (V0 + phi_e)
  bool is_held_ = false;
  Vector flow_;
  std::optional<double> decay_bound_;
  std::optional<double> fastest_decay_;
};

}  // namespace tawara::bidomain
