#pragma once

#include <vector>

#include "decomposition.hpp"

namespace tawara::mortar {

/// The side that two subdomains share.
struct Interface {
  int axis;
  bool lower_is_refined;
  bool upper_is_refined;

  /// The finer side is the slave, and of two alike the lower.
  bool slave_is_lower() const { return lower_is_refined || !upper_is_refined; }
  bool slave_is_refined() const { return lower_is_refined || upper_is_refined; }
  bool master_is_refined() const { return lower_is_refined && upper_is_refined; }
};

/// A node of one of the two subdomains, and its weight.
struct Term {
  int node;
  double weight;
};

/// What makes the value at one slave node.
struct SlaveRow {
  int node;
  std::vector<Term> of_master;
  std::vector<Term> of_own_rim;  // the ends of the side, or in 3D its edges, which remain unknowns
};

/// A block of Q. It makes the jump across the side orthogonal to the dual multipliers of Wohlmuth 2001, of
/// which each node inside the slave side has one. The rim has none, so cross points need not match.
std::vector<SlaveRow> constraint_on(const Interface& side, const Decomposition& parts);

}  // namespace tawara::mortar
