#include "block.hpp"

#include "tawara/parallel/halo.hpp"

namespace tawara::amg {

trilinos::LinkedMatrix diagonal_block(const LinearSolver::Context& whole, int first, int last) {
  const SparseMatrix& matrix = whole.matrix;
  const Vector marks("amg::in block", matrix.column_ids.size());
  Kokkos::deep_copy(Kokkos::subview(marks, Kokkos::make_pair(first, last)), 1);
  Halo(whole.comm, whole.links).update(marks);

  trilinos::LinkedMatrix block;
  std::vector<int> places;
  for (const double mark : to_host(marks)) {
    places.push_back(mark > 0 ? count(block.matrix.column_ids) : -1);
    if (mark > 0) block.matrix.column_ids.push_back(matrix.column_ids[places.size() - 1]);
  }
  for (int row = first; row < last; ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      if (places[matrix.columns[k]] < 0) continue;
      block.matrix.columns.push_back(places[matrix.columns[k]]);
      block.matrix.values.push_back(matrix.values[k]);
    }
    block.matrix.starts.push_back(block.matrix.columns.size());
  }
  for (const GhostLink& link : whole.links) {
    GhostLink kept{link.rank, {}, {}};
    for (const auto side : {&GhostLink::send, &GhostLink::receive}) {
      for (const int index : link.*side) {
        if (places[index] >= 0) (kept.*side).push_back(places[index]);
      }
    }
    if (!kept.send.empty() || !kept.receive.empty()) block.links.push_back(kept);
  }
  return block;
}

}  // namespace tawara::amg
