#include "block.hpp"

#include "tawara/parallel/halo.hpp"

namespace tawara::amg {

LinkedMatrix block_of(const LinearSolver::Context& whole, Range rows, Range columns) {
  const SparseMatrix& matrix = whole.matrix;
  const Vector marks("amg::in block", matrix.column_ids.size());
  Kokkos::deep_copy(Kokkos::subview(marks, columns), 1);
  Halo(whole.comm, whole.links).update(marks);

  LinkedMatrix block;
  std::vector<int> places;
  for (const double mark : to_host(marks)) {
    places.push_back(mark > 0 ? count(block.matrix.column_ids) : -1);
    if (mark > 0) block.matrix.column_ids.push_back(matrix.column_ids[places.size() - 1]);
  }
  for (int row = rows.first; row < rows.second; ++row) {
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

LinkedMatrix scaled(LinkedMatrix source, const Comm& comm, const std::vector<double>& left,
                    const std::vector<double>* right) {
  SparseMatrix& matrix = source.matrix;
  const Vector shared("amg::column scales", matrix.column_ids.size());
  Kokkos::deep_copy(shared, 1);
  if (right != nullptr) {
    copy_to_device(*right, shared);
    Halo(comm, source.links).update(shared);
  }
  const std::vector<double> scales = to_host(shared);
  for (int row = 0; row < matrix.row_count(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      matrix.values[k] *= left[row] > 0 ? scales[matrix.columns[k]] / left[row] : 0;
  }
  return source;
}

}  // namespace tawara::amg
