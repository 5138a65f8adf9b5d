#pragma once

#include <array>

#include "tawara/linear/linear_solver.hpp"

#include "blocks.hpp"
#include "switching.hpp"

namespace tawara::mortar {

/// What the method carries from step to step besides the cells' states, laid out as a `Layout` says.
struct Potentials {
  static constexpr int remembered = 4;

  Vector v;
  std::array<Vector, remembered> changes;  // by diffusion in the last steps, the latest first
};

/// The diffusion step, equation 2 of Pennacchio multiplied by the step tau:
///
///     Q^T (M + theta tau A) Q v_M = Q^T (M - (1 - theta) tau A) v
///
/// where v has taken the step of the cells, and the paper's theta is 1. It is solved for the change of v_M,
/// by conjugate gradients with Jacobi's preconditioner, and the product of the three is never formed.
class System {
 public:
  struct Options {
    double tolerance = 0;
    int max_iterations = 0;

    void declare(Parameters& p);
  };

  System(const Options& options, double theta, Blocks& blocks, Switching& q);

  void arrange(const Layout& layout);

  /// Leaves V as it was if that is not finite, and the residual is then not either.
  SolveReport diffuse(double tau, Potentials& potentials);

 private:
  void prepare(double tau);
  SolveReport solve(const Vector& x);

  Options options_;
  double theta_;
  Blocks& blocks_;
  Switching& q_;
  Comm comm_ = Comm::self();

  int rows_ = 0;
  double tau_ = 0;
  bool has_weights_ = false;
  double negligible_ = 0;
  Vector weights_;  // the inverse of the diagonal at the unknowns, and zero elsewhere
  Vector continuous_v_;
  Vector residual_;
  Vector direction_;
  Vector product_;
};

}  // namespace tawara::mortar
