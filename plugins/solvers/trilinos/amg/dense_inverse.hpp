#pragma once

#include "single_matrix.hpp"

namespace tawara::amg {

/// Solves with a small symmetric matrix, of which every rank keeps its own rows of the inverse.
/// Directions in which the matrix is singular are left out.
class DenseInverse {
 public:
  DenseInverse(const LinkedMatrix& source, const Comm& comm);

  /// Solves A x = D b, with D the diagonal of A.
  void solve(const Singles& b, const Singles& x) const;

 private:
  Comm comm_;
  int rows_;
  int first_;  // this rank's first row among all
  int size_;
  std::vector<double> inverse_;  // times D, column by column
};

}  // namespace tawara::amg
