#include "tawara/linear/linear_solver.hpp"

#include <cmath>

#include "tawara/linear/diagonal.hpp"

namespace tawara {

double negligible_residual(const SparseMatrix& matrix, const Comm& comm) {
  double sum = 0;
  for (const double entry : diagonal_of(matrix)) sum += entry * entry;
  return 1e-10 * std::sqrt(comm.sum(sum));
}

}  // namespace tawara
