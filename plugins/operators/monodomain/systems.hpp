#pragma once

#include "tawara/linear/vectors.hpp"
#include "tawara/simulation/operator.hpp"

#include "forms.hpp"

namespace tawara::monodomain {

inline constexpr const char* parabolic_solver = "solvers/parabolic";

/// (M + theta dt K) (V' - V) = -dt K V. Solving for the change makes the tolerance relative to it, not to V.
class ThetaSystem : public ImplicitSystem {
 public:
  ThetaSystem(const Forms& forms, double dt, double theta, Precision precision)
      : mesh_(forms.mesh),
        left_(forms.sum(1, theta * dt)),
        right_(make_flux_map(mesh_, forms.sum(0, -dt), nullptr, precision)) {}

  SparseMatrix matrix() const override { return assemble(mesh_, left_); }
  const GhostLinks& ghost_links() const override { return mesh_.ghost_links(); }
  std::string default_solver() const override { return parabolic_solver; }
  void right_hand_side(double /*time*/, const Vector& v, const Vector& rhs) override {
    right_->apply(v, rhs);
  }
  void accept(const ConstVector& change, const Vector& v) override { add_scaled(1, change, v); }

 private:
  const Mesh& mesh_;
  BilinearForm left_;
  std::unique_ptr<LinearMap> right_;
};

/// The theta method for a corrected stiffness C, which may be too wide to form. The change d that the last
/// step's rate foretells goes through C, and only the remainder e through a sparse S that bounds C:
///
///   (M + theta dt S) e = -dt C (V + theta d) - M d,   V' = V + d + e.
///
/// As S is at least C, any step is stable; as e is of second order in dt, so is the method.
class CorrectedSystem : public ImplicitSystem {
 public:
  /// `last_rate` belongs to the operator, since it outlasts a change of step.
  CorrectedSystem(CorrectedDiffusion& diffusion, const Vector& last_rate, int nodes, double dt, double theta)
      : diffusion_(diffusion),
        masses_(to_device("monodomain::masses", diffusion.masses())),
        last_rate_(last_rate),
        foretold_("monodomain::foretold V", nodes),
        dt_(dt),
        theta_(theta) {
    LinkedMatrix bound = diffusion.stiffness_bound();
    unclaimed_ = std::move(bound.matrix);
    links_ = std::move(bound.links);
  }

  SparseMatrix matrix() const override {
    SparseMatrix matrix = unclaimed_ ? std::move(*unclaimed_) : diffusion_.stiffness_bound().matrix;
    unclaimed_.reset();
    for (int row = 0; row < matrix.row_count(); ++row) {
      for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
        matrix.values[k] =
            theta_ * dt_ * matrix.values[k] + (matrix.columns[k] == row ? diffusion_.masses()[row] : 0);
    }
    return matrix;
  }

  const GhostLinks& ghost_links() const override { return links_; }
  std::string default_solver() const override { return parabolic_solver; }

  void right_hand_side(double /*time*/, const Vector& v, const Vector& rhs) override {
    const ConstVector masses = masses_, last_rate = last_rate_;
    const Vector foretold = foretold_;
    const double dt = dt_, ahead = theta_ * dt_;
    for_each(
        "monodomain::foretell", count(masses),
        KOKKOS_LAMBDA(int i) { foretold(i) = v(i) + ahead * last_rate(i); });
    diffusion_.rate(foretold, rhs);
    for_each(
        "monodomain::remainder", count(masses),
        KOKKOS_LAMBDA(int i) { rhs(i) = dt * masses(i) * (rhs(i) - last_rate(i)); });
  }

  void accept(const ConstVector& remainder, const Vector& v) override {
    add_scaled(1 / dt_, remainder, last_rate_);
    add_scaled(dt_, last_rate_, v);
  }

 private:
  CorrectedDiffusion& diffusion_;
  ConstVector masses_;
  Vector last_rate_;
  Vector foretold_;
  double dt_;
  double theta_;
  GhostLinks links_;
  mutable std::optional<SparseMatrix> unclaimed_;  // it comes with the links, and is too large to keep
};

}  // namespace tawara::monodomain
