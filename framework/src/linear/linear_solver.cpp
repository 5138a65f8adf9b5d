#include "tawara/linear/linear_solver.hpp"

#include <algorithm>
#include <cmath>

#include "tawara/input/codecs.hpp"
#include "tawara/linear/diagonal.hpp"

namespace tawara {

void StoppingRule::declare(Parameters& parameters, double usual_tolerance) {
  parameters.add("tolerance", tolerance, "Of the residual, relative to the right-hand side")
      .between(1e-15, 0.1)
      .defaults_to(usual_tolerance);
  parameters.add("max_iterations", max_iterations, "The run stops if a solve needs more")
      .at_least(1)
      .defaults_to(1000);
}

RowWeights row_weights(const SparseMatrix& matrix, const Comm& comm) {
  std::vector<double> weights = diagonal_of(matrix);
  if (comm.any(std::any_of(weights.begin(), weights.end(), [](double d) { return !(d > 0); })))
    throw InputError("this operator's matrix is not positive definite. Choose a solver with GMRES.");
  double least = HUGE_VAL;
  for (double& weight : weights) least = std::min(least, weight = 1 / weight);
  return {to_device("tawara::row weights", weights), comm.min(least)};
}

double negligible_residual(const SparseMatrix& matrix, const Comm& comm) {
  double sum = 0;
  for (const double entry : diagonal_of(matrix)) sum += entry * entry;
  return 1e-10 * std::sqrt(comm.sum(sum));
}

}  // namespace tawara
