#pragma once

#include <utility>

#include "tawara/linear/linear_solver.hpp"
#include "tawara/linear/linked_matrix.hpp"

namespace tawara::amg {

/// From the first of a rank's unknowns to before the last.
using Range = std::pair<int, int>;

/// Blocks with the same range of columns number their ghosts alike.
LinkedMatrix block_of(const LinearSolver::Context& whole, Range rows, Range columns);

/// Divides by one diagonal on the left, and multiplies by another, if given, on the right.
LinkedMatrix scaled(LinkedMatrix source, const Comm& comm, const std::vector<double>& left,
                    const std::vector<double>* right = nullptr);

}  // namespace tawara::amg
