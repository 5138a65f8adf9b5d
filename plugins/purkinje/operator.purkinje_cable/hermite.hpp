#pragma once

#include "tawara/linear/sparse_matrix.hpp"

#include "network.hpp"

namespace tawara::purkinje {

/// `mass` M + `stiffness` K by cubic Hermite elements. Continuity and Kirchhoff's law are built into the
/// unknowns, so it is symmetric. The row of a fixed potential has only a diagonal entry, of M. With a mass
/// the matrix acts on changes, and so has no other entry in that column either.
SparseMatrix hermite_matrix(const Network& network, const Mesh& mesh, double mass, double stiffness);

}  // namespace tawara::purkinje
