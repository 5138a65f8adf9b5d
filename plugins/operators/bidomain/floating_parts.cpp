#include "floating_parts.hpp"

#include <algorithm>

#include "tawara/linear/vectors.hpp"
#include "tawara/parallel/with_ghosts.hpp"

namespace tawara::bidomain {
namespace {

constexpr double grounded = -1;

/// For each node that this rank holds, the first that its conducting elements join it to.
std::vector<int> local_roots(const Equations& equations) {
  const Mesh& mesh = equations.mesh();
  std::vector<int> roots(mesh.node_count());
  for (int node = 0; node < count(roots); ++node) roots[node] = node;
  const auto root_of = [&](int node) {
    while (roots[node] != node) node = roots[node] = roots[roots[node]];
    return node;
  };
  for (int index = 0; index < mesh.element_count(); ++index) {
    if (!equations.conducts(index)) continue;
    const Element element = mesh.element(index);
    for (const int node : element) {
      const int a = root_of(node), b = root_of(element.nodes[0]);
      roots[std::max(a, b)] = std::min(a, b);
    }
  }
  for (int node = 0; node < count(roots); ++node) roots[node] = root_of(node);
  return roots;
}

/// For each owned node, the least id in its part, or `grounded`.
std::vector<double> part_labels(const Equations& equations) {
  const Mesh& mesh = equations.mesh();
  const std::vector<int> roots = local_roots(equations);
  std::vector<double> labels;
  for (int node = 0; node < mesh.owned_node_count(); ++node)
    labels.push_back(equations.is_grounded(node) ? grounded : static_cast<double>(mesh.node_id(node)));
  for (std::vector<double> earlier; mesh.comm().any(labels != earlier);) {
    earlier = labels;
    std::vector<double> least = with_ghosts(mesh, labels);
    for (int node = 0; node < count(roots); ++node)
      least[roots[node]] = std::min(least[roots[node]], least[node]);
    for (int node = 0; node < count(labels); ++node) labels[node] = least[roots[node]];
  }
  return labels;
}

std::vector<double> weighted_sums(const ConstVector& weights, const ConstVector& phi, const Indices& parts,
                                  int size, const Comm& comm) {
  if (size == 1) return {dot(weights, phi, comm)};
  const Vector totals("bidomain::sums of parts", size);
  for_each(
      "bidomain::sum parts", count(parts), KOKKOS_LAMBDA(int i) {
        if (weights(i) != 0) Kokkos::atomic_add(&totals(parts(i)), weights(i) * phi(i));
      });
  std::vector<double> sums = to_host(totals);
  comm.sum_each(sums);
  return sums;
}

void subtract(const ConstVector& levels, const Indices& parts, const Vector& phi) {
  for_each(
      "bidomain::shift parts", count(parts), KOKKOS_LAMBDA(int i) {
        if (parts(i) >= 0) phi(i) -= levels(parts(i));
      });
}

}  // namespace

FloatingParts::FloatingParts(const Equations& equations) : equations_(equations) {
  const Mesh& mesh = equations.mesh();
  const Comm& comm = mesh.comm();
  const std::vector<double> labels = part_labels(equations);
  std::vector<double> leaks(labels.size()), own;
  for (int node = 0; node < count(labels); ++node) {
    if (labels[node] != static_cast<double>(mesh.node_id(node))) continue;
    leaks[node] = 1;
    own.push_back(labels[node]);
  }
  std::vector<double> all(comm.total(count(own)));
  std::copy(own.begin(), own.end(), all.begin() + comm.total_before(count(own)));
  comm.sum_each(all);
  std::sort(all.begin(), all.end());
  first_ids_.assign(all.begin(), all.end());

  std::vector<double> shares = row_sums(mesh, equations.volume()), volumes(all.size());
  for (int node = 0; node < count(labels); ++node) {
    const auto part = static_cast<int>(std::lower_bound(all.begin(), all.end(), labels[node]) - all.begin());
    parts_.push_back(labels[node] == grounded ? -1 : part);
    if (parts_[node] >= 0) volumes[part] += shares[node];
  }
  comm.sum_each(volumes);
  for (int node = 0; node < count(shares); ++node)
    shares[node] = parts_[node] >= 0 ? shares[node] / volumes[parts_[node]] : 0;
  parts_on_device_ = to_device("bidomain::parts", parts_);
  volume_shares_ = to_device("bidomain::volume shares", shares);
  leaks_ = to_device("bidomain::leaks", leaks);
}

SparseMatrix FloatingParts::grounded_matrix() const {
  const Mesh& mesh = equations_.mesh();
  constexpr auto both = Equations::Unknown::both_potentials;
  SparseMatrix matrix = assemble(mesh, equations_.form(both, both, 1));
  std::size_t kept = 0;
  for (int row = 0; row < matrix.row_count(); ++row) {
    const bool leaks = parts_[row] >= 0 && first_ids_[parts_[row]] == mesh.node_id(row);
    for (std::size_t k = std::exchange(matrix.starts[row], kept); k < matrix.starts[row + 1]; ++k) {
      const int column = matrix.columns[k];
      if (column != row && (equations_.is_grounded(row) || equations_.is_grounded(column))) continue;
      double value = matrix.values[k];
      if (column == row) value = value == 0 ? 1 : leaks ? 2 * value : value;
      matrix.columns[kept] = column;
      matrix.values[kept++] = value;
    }
  }
  matrix.starts.back() = kept;
  matrix.columns.resize(kept);
  matrix.values.resize(kept);
  return matrix;
}

void FloatingParts::shift(const ConstVector& weights, const Vector& phi) const {
  if (size() == 0) return;
  const std::vector<double> levels =
      weighted_sums(weights, phi, parts_on_device_, size(), equations_.mesh().comm());
  subtract(to_device("bidomain::levels", levels), parts_on_device_, phi);
}

}  // namespace tawara::bidomain
