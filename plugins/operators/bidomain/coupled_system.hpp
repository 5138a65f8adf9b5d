#pragma once

#include "extracellular.hpp"
#include "membrane.hpp"

namespace tawara::bidomain {

/// Equation 8 of Whiteley 2008, for any theta, in a symmetric positive definite form.
///
/// The unknowns are w = theta (V' - V) and then chi = phi_e + c w, where phi_e goes with V + w. With the
/// blocks S, E and A of `Equations`, and t = theta dt,
///
///     | M + t S   t E' |  |  w  |       | -K_i V - c (f - K_i V) |
///     | t E       t A  |  | chi |  =  t |        f - K_i V       |
class CoupledSystem : public ImplicitSystem {
 public:
  CoupledSystem(const Equations& equations, const Membrane& membrane, Extracellular& extracellular, double dt,
                double theta);

  SparseMatrix matrix() const override;
  const GhostLinks& ghost_links() const override { return links_; }
  std::string default_solver() const override { return "solvers/bidomain"; }
  int leading_rows() const override { return nodes_; }
  int solutions_to_keep() const override { return solutions_kept; }
  int node_of(int row) const override { return row % nodes_; }

  void right_hand_side(double time, const Vector& v, const Vector& rhs) override;
  void accept(const ConstVector& solution, const Vector& v) override;

 private:
  /// The column of a node's first or second unknown.
  int column_of(int node, int unknown) const;

  const Equations& equations_;
  const Membrane& membrane_;
  Extracellular& extracellular_;
  double dt_;
  double theta_;
  int nodes_;
  GhostLinks links_;
};

}  // namespace tawara::bidomain
