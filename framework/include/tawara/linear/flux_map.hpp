#pragma once

#include "tawara/linear/linear_map.hpp"

namespace tawara {

/// Of a stored matrix's coefficients. Vectors and sums are always double.
enum class Precision { full, mixed };

/// A stiffness matrix, which is symmetric with rows that sum to zero, with each row times its scale.
///
/// In mixed precision it is the same for conductances rounded to single: a constant still gives exactly
/// zero, and what leaves one node still reaches the other.
std::unique_ptr<LinearMap> make_flux_map(SparseMatrix stiffness, const std::vector<double>& scales,
                                         const Comm& comm, const GhostLinks& links, Precision precision);

/// As `make_map`, for a form that is a multiple of a stiffness.
std::unique_ptr<LinearMap> make_flux_map(const Mesh& mesh, const BilinearForm& stiffness,
                                         const BilinearForm* divisor, Precision precision);

}  // namespace tawara
