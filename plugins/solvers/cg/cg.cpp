#include <algorithm>
#include <cmath>

#include "tawara/linear/linear_map.hpp"
#include "tawara/linear/linear_solver.hpp"
#include "tawara/linear/sums.hpp"
#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

/// The vectors of Jacobi-preconditioned conjugate gradients. Memory sets the pace, so each function does all
/// that one pass over them can. Those that return a sum give this rank's share of it.
struct Workspace {
  ConstVector weights;  // the inverse of the diagonal
  Vector direction;     // with room for ghosts
  Vector product;       // the matrix times the direction
  Vector residual;

  /// Makes the guess the direction. Returns the weighted square of the right-hand side.
  static double load(const Workspace& w, const ConstVector& rhs, const ConstVector& x) {
    return sum_of(
        "cg::load", count(w.weights), KOKKOS_LAMBDA(int i) {
          w.direction(i) = x(i);
          return w.weights(i) * rhs(i) * rhs(i);
        });
  }

  /// Returns the weighted square of the residual, as `descend` does.
  static double start(const Workspace& w, const ConstVector& rhs) {
    return sum_of(
        "cg::start", count(w.weights), KOKKOS_LAMBDA(int i) {
          const double r = w.residual(i) = rhs(i) - w.product(i);
          return r * (w.direction(i) = w.weights(i) * r);
        });
  }

  static double descend(const Workspace& w, double alpha) {
    return sum_of(
        "cg::descend", count(w.weights), KOKKOS_LAMBDA(int i) {
          const double r = w.residual(i) -= alpha * w.product(i);
          return w.weights(i) * r * r;
        });
  }

  static void move_and_turn(const Workspace& w, double alpha, double beta, const Vector& x) {
    for_each(
        "cg::move and turn", count(w.weights), KOKKOS_LAMBDA(int i) {
          const double p = w.direction(i);
          x(i) += alpha * p;
          w.direction(i) = w.weights(i) * w.residual(i) + beta * p;
        });
  }
};

class ConjugateGradients : public LinearSolver {
 public:
  using Options = StoppingRule;

  ConjugateGradients(const Options& options, const Context& context)
      : options_(options),
        comm_(context.comm),
        matrix_(make_stored_map(context.matrix, comm_, context.links)) {
    const RowWeights weights = row_weights(context.matrix, comm_);
    const std::size_t rows = weights.values.size();
    least_weight_ = weights.least;
    work_ = {weights.values, Vector("cg::direction", context.matrix.column_ids.size()),
             Vector("cg::product", rows), Vector("cg::residual", rows)};
  }

  /// Sizes are squared norms, weighted by the inverse diagonal so that small elements count as well.
  SolveReport solve(const Vector& rhs, const Vector& x, double negligible) override {
    const double rhs_size = comm_.sum(Workspace::load(work_, rhs, x));
    const double floor = least_weight_ * negligible * negligible;
    if (rhs_size <= floor) {
      Kokkos::deep_copy(x, 0);
      return {true, 0, 0};
    }
    if (!std::isfinite(rhs_size)) return {false, 0, rhs_size};
    const double goal = std::max(options_.tolerance * options_.tolerance * rhs_size, floor);

    matrix_->apply(work_.direction, work_.product);
    double size = comm_.sum(Workspace::start(work_, rhs));
    int iterations = 0;
    for (; size > goal && iterations < options_.max_iterations; ++iterations) {
      matrix_->apply(work_.direction, work_.product);
      const double alpha = size / dot(work_.product, work_.direction, comm_);
      const double next_size = comm_.sum(Workspace::descend(work_, alpha));
      if (next_size > goal) {
        Workspace::move_and_turn(work_, alpha, next_size / size, x);
      } else {
        add_scaled(alpha, first_of(work_.direction, count(x)), x);
      }
      size = next_size;
    }
    return {size <= goal, iterations, std::sqrt(size / rhs_size)};
  }

  void apply(const Vector& x, const Vector& y) override {
    Kokkos::deep_copy(first_of(work_.direction, count(x)), x);
    matrix_->apply(work_.direction, y);
  }

 private:
  Options options_;
  Comm comm_;
  std::unique_ptr<LinearMap> matrix_;
  double least_weight_ = 0;
  Workspace work_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::ConjugateGradients, "cg",
              "Conjugate gradients with Jacobi's preconditioner, for systems that the mass matrix dominates.")
