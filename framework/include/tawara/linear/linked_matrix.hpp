#pragma once

#include "tawara/linear/sparse_matrix.hpp"
#include "tawara/parallel/ghosts.hpp"

namespace tawara {

/// A matrix, square or not, with the links that bring the ghosts of the vectors that it multiplies. They may
/// be more than the mesh's.
struct LinkedMatrix {
  SparseMatrix matrix;
  GhostLinks links;
};

}  // namespace tawara
