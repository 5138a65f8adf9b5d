#pragma once

#include <cmath>
#include <functional>

#include "tawara/mesh/mesh.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara {

/// Reads a vector that has room for ghosts and writes the owned entries of another.
using NodalAction = std::function<void(const Vector& in, const Vector& out)>;

/// The largest eigenvalue of K x = lambda M x, for symmetric K and positive definite M, by the Lanczos
/// process. It approaches from below, and is typically within 1e-4. Given an upper bound that it comes within
/// 1% of, it settles for that.
double largest_eigenvalue(const Mesh& mesh, const NodalAction& apply_k, const NodalAction& solve_m,
                          double bound = HUGE_VAL);

}  // namespace tawara
