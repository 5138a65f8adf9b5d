#include "hermite.hpp"

#include <algorithm>
#include <array>

namespace tawara::purkinje {
namespace {

/// For the value at one end, the rise into the segment from there (slope times length), and the same two at
/// the other end.
using HermiteMatrix = std::array<std::array<double, 4>, 4>;
constexpr HermiteMatrix mass_times_420{
    {{156, 22, 54, 13}, {22, 4, 13, 3}, {54, 13, 156, 22}, {13, 3, 22, 4}}};
constexpr HermiteMatrix stiffness_times_30{
    {{36, 3, -36, -3}, {3, 4, -3, 1}, {-36, -3, 36, 3}, {-3, 1, 3, 4}}};
constexpr HermiteMatrix lumped_mass_times_2{{{1, 0, 0, 0}, {}, {0, 0, 1, 0}, {}}};

struct Term {
  int unknown;
  double weight;
};

using Combination = std::vector<Term>;
using Shapes = std::array<Combination, 4>;

/// Of the first branch's current in that of another, by Kirchhoff's law.
double share_in_first(const Network& network, int node, int branch) {
  return -network.branches[branch].conductance / network.branches[network.starts[node]].conductance;
}

Combination rise_into(const Network& network, int node, GlobalId id) {
  const int first = network.starts[node];
  Combination rise;
  for (int branch = first + 1; branch < network.starts[node + 1]; ++branch) {
    if (network.branches[branch].id == id) return {{branch, 1}};
    if (network.branches[first].id == id) rise.push_back({branch, share_in_first(network, node, branch)});
  }
  return rise;
}

/// Between unlike segments a slope holds charge. The mass matrix takes that from the node's value, so that
/// the charge is that of the potentials alone. Between like segments nothing changes.
Combination value_for_mass(const Network& network, int node) {
  const int first = network.starts[node];
  Combination value{{first, 1}};
  for (int branch = first + 1; branch < network.starts[node + 1]; ++branch) {
    const double charge = network.branches[branch].charge +
                          share_in_first(network, node, branch) * network.branches[first].charge;
    value.push_back({branch, -charge});
  }
  return value;
}

class Rows {
 public:
  explicit Rows(int size) : rows_(size) {}

  void add(double factor, const HermiteMatrix& matrix, const Shapes& shapes) {
    if (factor == 0) return;
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b < 4; ++b) add(factor * matrix[a][b], shapes[a], shapes[b]);
    }
  }

  void replace_by_diagonal(int row, double value) { rows_[row] = {{row, value}}; }

  /// Entries go by id, so that sums do not depend on the ranks. `keeps(row, column)` filters them.
  template <class Keeps>
  SparseMatrix compress(const std::vector<Branch>& branches, const Keeps& keeps) {
    SparseMatrix matrix;
    for (const Branch& branch : branches) matrix.column_ids.push_back(branch.id);
    for (int row = 0; row < count(rows_); ++row) {
      std::sort(rows_[row].begin(), rows_[row].end(), [&](const Term& a, const Term& b) {
        return branches[a.unknown].id < branches[b.unknown].id;
      });
      for (const auto& [column, value] : rows_[row]) {
        if (!keeps(row, column)) continue;
        matrix.columns.push_back(column);
        matrix.values.push_back(value);
      }
      matrix.starts.push_back(matrix.columns.size());
    }
    return matrix;
  }

 private:
  void add(double value, const Combination& test, const Combination& trial) {
    if (value == 0) return;
    for (const Term& row : test) {
      if (row.unknown >= count(rows_)) continue;
      for (const Term& column : trial)
        entry(rows_[row.unknown], column.unknown) += value * row.weight * column.weight;
    }
  }

  static double& entry(Combination& row, int column) {
    const auto found =
        std::find_if(row.begin(), row.end(), [&](const Term& term) { return term.unknown == column; });
    return (found != row.end() ? *found : row.emplace_back(Term{column, 0})).weight;
  }

  std::vector<Combination> rows_;
};

}  // namespace

SparseMatrix hermite_matrix(const Network& network, const Mesh& mesh, double mass, double stiffness) {
  Rows rows(network.owned_branch_count());
  for (int index = 0; index < count(network.segments); ++index) {
    const Segment& segment = network.segments[index];
    Shapes for_stiffness, for_mass;
    for (const int end : {0, 1}) {
      const int node = mesh.element(index).nodes[end], value = 2 * end, rise = value + 1;
      for_stiffness[value] = {{network.starts[node], 1}};
      for_mass[value] = value_for_mass(network, node);
      for_mass[rise] = for_stiffness[rise] =
          rise_into(network, node, Network::branch_id(mesh.element_id(index), end));
    }
    if (segment.conductance == 0) {
      // A consistent mass would carry current across a block.
      rows.add(mass * segment.capacitance / 2, lumped_mass_times_2, for_mass);
    } else {
      rows.add(mass * segment.capacitance / 420, mass_times_420, for_mass);
      rows.add(stiffness * segment.conductance / 30, stiffness_times_30, for_stiffness);
    }
  }

  std::vector<bool> is_fixed(network.branches.size());
  for (int node = 0; node < count(network.potentials); ++node) {
    if (!network.potentials[node]) continue;
    is_fixed[network.starts[node]] = true;
    if (node < network.owned_node_count())
      rows.replace_by_diagonal(network.starts[node], mass * network.capacitances[node]);
  }
  return rows.compress(network.branches,
                       [&](int row, int column) { return row == column || mass == 0 || !is_fixed[column]; });
}

}  // namespace tawara::purkinje
