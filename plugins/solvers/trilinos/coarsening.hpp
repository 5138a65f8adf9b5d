#pragma once

#include <vector>

#include "tawara/input/codecs.hpp"
#include "tawara/linear/sparse_matrix.hpp"
#include "tawara/parallel/ghosts.hpp"

namespace tawara::trilinos {

/// A matrix, square or not, with the links that bring the ghosts of the vectors that it multiplies.
struct LinkedMatrix {
  SparseMatrix matrix;
  GhostLinks links;
};

/// One step down a multigrid hierarchy.
struct Coarsening {
  LinkedMatrix restriction;
  LinkedMatrix prolongation;
  LinkedMatrix coarse;
};

/// MueLu's smoothed aggregation, down to about `fewest_rows`.
std::vector<Coarsening> coarsen(const SparseMatrix& matrix, const Comm& comm, int fewest_rows,
                                const Named<Input>& tuning);

}  // namespace tawara::trilinos
