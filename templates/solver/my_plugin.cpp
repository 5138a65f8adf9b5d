#include <cmath>

#include "tawara/linear/linear_map.hpp"
#include "tawara/linear/linear_solver.hpp"
#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/plugin.hpp"

namespace {

using namespace tawara;

/// Richardson's iteration, for symmetric positive definite matrices.
class MyPlugin : public LinearSolver {
 public:
  struct Options {
    double tolerance = 0;
    int max_iterations = 0;

    void declare(Parameters& p) {
      p.add("tolerance", tolerance, "On the residual, relative to the right-hand side")
          .positive()
          .defaults_to(1e-6);
      p.add("max_iterations", max_iterations, "Before it gives up").at_least(1).defaults_to(1000);
    }
  };

  MyPlugin(const Options& options, const Context& context)
      : options_(options),
        comm_(context.comm),
        matrix_(make_stored_map(context.matrix, context.comm, context.links)),
        with_ghosts_("my_plugin::x", context.matrix.column_ids.size()),
        residual_("my_plugin::residual", context.matrix.row_count()) {}

  SolveReport solve(const Vector& rhs, const Vector& x, double negligible) override {
    const double size = std::sqrt(dot(rhs, rhs, comm_)), damping = 1 / matrix_->row_norm();
    for (int iteration = 0;; ++iteration) {
      apply(x, residual_);
      combine(1, rhs, -1, residual_);
      const double error = std::sqrt(dot(residual_, residual_, comm_));
      const bool converged = error <= std::max(negligible, options_.tolerance * size);
      if (converged || iteration == options_.max_iterations) return {converged, iteration, error / size};
      add_scaled(damping, residual_, x);
    }
  }

  void apply(const Vector& x, const Vector& y) override {
    Kokkos::deep_copy(first_of(with_ghosts_, count(x)), x);
    matrix_->apply(with_ghosts_, y);
  }

 private:
  Options options_;
  Comm comm_;
  std::unique_ptr<LinearMap> matrix_;
  Vector with_ghosts_;
  Vector residual_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Richardson's iteration.")
