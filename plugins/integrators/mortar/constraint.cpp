#include "constraint.hpp"

#include <map>

namespace tawara::mortar {
namespace {

using Weights = std::map<int, double>;

/// The integrals, over h, of one multiplier times the basis functions on a line of elements.
///
/// On an element the multiplier of a node is twice its basis function less the other's, and so is orthogonal
/// to the other's. On an element at an end it is 1, so that the multipliers still add up to a constant.
Weights slave_integrals(int multiplier, int elements) {
  Weights integrals{{multiplier, 1}};
  if (multiplier == 1) integrals[0] = 0.5;
  if (multiplier == elements - 1) integrals[elements] = 0.5;
  return integrals;
}

/// The master's basis functions are combinations of the slave's, so this is exact.
Weights master_integrals(const Weights& on_slave, int halvings) {
  Weights integrals;
  for (const auto& term : on_slave) {
    each_parent({}, halvings, {term.first, 0, 0},
                [&](int node, double weight) { integrals[node] += weight * term.second; });
  }
  return integrals;
}

/// Multipliers on a face are products of those along its two axes.
std::vector<Term> product_of(const std::array<Weights, 3>& factors, const Lattice& nodes) {
  std::vector<Term> terms;
  for (const auto& [z, of_z] : factors[2]) {
    for (const auto& [y, of_y] : factors[1]) {
      for (const auto& [x, of_x] : factors[0]) terms.push_back({nodes.index({x, y, z}), of_x * of_y * of_z});
    }
  }
  return terms;
}

}  // namespace

std::vector<SlaveRow> constraint_on(const Interface& side, const Decomposition& parts) {
  const int elements = parts.side(side.slave_is_refined());
  const int halvings = side.slave_is_refined() == side.master_is_refined() ? 0 : parts.halvings();
  const Lattice slave = parts.nodes(side.slave_is_refined()), master = parts.nodes(side.master_is_refined());
  Lattice inside = Lattice::cube(elements - 1, parts.dimension());
  inside.extent[side.axis] = 1;

  std::vector<SlaveRow> rows;
  for (int multiplier = 0; multiplier < inside.size(); ++multiplier) {
    Triple at{};
    std::array<Weights, 3> on_slave, on_master;
    for (int axis = 0; axis < 3; ++axis) {
      if (axis == side.axis) {
        at[axis] = side.slave_is_lower() ? elements : 0;
        on_slave[axis] = {{at[axis], 1}};
        on_master[axis] = {{(elements - at[axis]) >> halvings, 1}};
      } else if (axis < parts.dimension()) {
        at[axis] = inside.at(multiplier)[axis] + 1;
        on_slave[axis] = slave_integrals(at[axis], elements);
        on_master[axis] = master_integrals(on_slave[axis], halvings);
      } else {
        on_slave[axis] = on_master[axis] = {{0, 1}};
      }
    }
    SlaveRow& row = rows.emplace_back(SlaveRow{slave.index(at), product_of(on_master, master), {}});
    for (const Term& term : product_of(on_slave, slave)) {
      if (term.node != row.node) row.of_own_rim.push_back({term.node, -term.weight});
    }
  }
  return rows;
}

}  // namespace tawara::mortar
