#pragma once

#include "tawara/linear/linear_solver.hpp"

#include "../coarsening.hpp"

namespace tawara::amg {

/// The rows from `first` to before `last` on each rank, and the same columns.
trilinos::LinkedMatrix diagonal_block(const LinearSolver::Context& whole, int first, int last);

}  // namespace tawara::amg
