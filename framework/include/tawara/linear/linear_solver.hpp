#pragma once

#include "tawara/linear/sparse_matrix.hpp"
#include "tawara/parallel/ghosts.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara {

class Parameters;

/// The keys that say when an iterative solver stops.
struct StoppingRule {
  double tolerance = 0;
  int max_iterations = 0;

  void declare(Parameters& parameters, double usual_tolerance = 1e-5);
};

struct SolveReport {
  bool converged = false;
  int iterations = 0;
  double relative_residual = 0;
};

/// Solves with one matrix many times. Vectors hold the owned rows only.
class LinearSolver {
 public:
  using Interface = LinearSolver;
  static constexpr const char* kind = "solver";

  /// The matrix and links last only as long as the constructor runs.
  struct Context {
    const SparseMatrix& matrix;
    const GhostLinks& links;
    Comm comm;

    /// How many of this rank's rows, the first ones, are of a parabolic equation coupled to an elliptic one.
    int leading_rows = 0;
  };

  virtual ~LinearSolver() = default;

  /// Starts from the given x. A residual whose norm is below `negligible` is good enough whatever the
  /// tolerance, which spares the work when the right-hand side is only rounding.
  virtual SolveReport solve(const Vector& rhs, const Vector& x, double negligible) = 0;

  /// y = A x
  virtual void apply(const Vector& x, const Vector& y) = 0;

  /// The same, straight after a solve that iterated. A solver that has kept the residual needs no product.
  virtual void product_of_solution(const Vector& /*rhs*/, const Vector& x, const Vector& y) { apply(x, y); }
};

/// The inverse of the diagonal, which weights residuals so that small elements count as well.
struct RowWeights {
  ConstVector values;
  double least = 0;  // on any rank
};

/// Throws InputError unless the diagonal is positive, as conjugate gradients need. Collective.
RowWeights row_weights(const SparseMatrix& matrix, const Comm& comm);

/// The norm of the residual that an error of 1e-10 mV in every unknown would leave.
double negligible_residual(const SparseMatrix& matrix, const Comm& comm);

}  // namespace tawara
