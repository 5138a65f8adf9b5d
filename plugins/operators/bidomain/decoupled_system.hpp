#pragma once

#include "extracellular.hpp"
#include "membrane.hpp"

namespace tawara::bidomain {

/// The elliptic equation is solved first, and then (M + theta dt S) (V' - V) = -dt K_i (V + phi_e), with the
/// S of `Equations::parabolic`. So phi_e follows V through the step as it would under equal anisotropy, and
/// only the rest of it lags.
class DecoupledSystem : public ImplicitSystem {
 public:
  DecoupledSystem(const Equations& equations, const Membrane& membrane, Extracellular& extracellular,
                  double dt, double theta)
      : equations_(equations), membrane_(membrane), extracellular_(extracellular), dt_(dt), theta_(theta) {
    extracellular.make_solver();
  }

  SparseMatrix matrix() const override {
    return assemble(equations_.mesh(), equations_.parabolic(theta_ * dt_, 1, dt_, theta_));
  }
  const GhostLinks& ghost_links() const override { return equations_.mesh().ghost_links(); }
  std::string default_solver() const override { return "solvers/parabolic"; }

  void right_hand_side(double time, const Vector& v, const Vector& rhs) override {
    extracellular_.electrodes().cover(time, time + dt_);
    combine(-dt_, extracellular_.solve(membrane_.at_nodes(v)), 0, rhs);
  }

  void accept(const ConstVector& change, const Vector& v) override {
    add_scaled(1, membrane_.at_sites(change), v);
  }

 private:
  const Equations& equations_;
  const Membrane& membrane_;
  Extracellular& extracellular_;
  double dt_;
  double theta_;
};

}  // namespace tawara::bidomain
