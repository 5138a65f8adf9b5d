#pragma once

#include <vector>

#include "tawara/input/codecs.hpp"
#include "tawara/linear/linked_matrix.hpp"

namespace tawara::trilinos {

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
