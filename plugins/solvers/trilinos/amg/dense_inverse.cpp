#include "dense_inverse.hpp"

#include <algorithm>
#include <numeric>

namespace tawara::amg {
namespace {

std::vector<double> whole_matrix(const LinkedMatrix& source, const Comm& comm, int first, int size) {
  const SparseMatrix& matrix = source.matrix;
  std::vector<double> places(matrix.column_ids.size());
  std::iota(places.begin(), places.end(), first);
  const Vector shared = to_device("amg::coarsest places", places);
  Halo(comm, source.links).update(shared);
  places = to_host(shared);

  std::vector<double> whole(size * size);
  for (int row = 0; row < matrix.row_count(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      whole[(first + row) * size + static_cast<int>(places[matrix.columns[k]])] += matrix.values[k];
  }
  comm.sum_each(whole);
  return whole;
}

/// Gauss-Jordan elimination in place, which a positive semi-definite matrix allows without exchanges.
void invert(std::vector<double>& a, const std::vector<double>& diagonal) {
  constexpr double singular = 1e-10;
  const int size = count(diagonal);
  for (int k = 0; k < size; ++k) {
    double* pivot_row = &a[k * size];
    const double scale = pivot_row[k] > singular * diagonal[k] ? 1 / pivot_row[k] : 0;
    pivot_row[k] = 1;
    for (int j = 0; j < size; ++j) pivot_row[j] *= scale;
    for (int i = 0; i < size; ++i) {
      if (i == k) continue;
      const double factor = std::exchange(a[i * size + k], 0);
      for (int j = 0; j < size; ++j) a[i * size + j] -= factor * pivot_row[j];
    }
  }
}

}  // namespace

DenseInverse::DenseInverse(const LinkedMatrix& source, const Comm& comm)
    : comm_(comm),
      rows_(source.matrix.row_count()),
      first_(static_cast<int>(comm.total_before(rows_))),
      size_(static_cast<int>(comm.total(rows_))) {
  std::vector<double> whole = whole_matrix(source, comm, first_, size_), diagonal;
  for (int k = 0; k < size_; ++k) diagonal.push_back(whole[k * size_ + k]);
  invert(whole, diagonal);
  for (int column = 0; column < size_; ++column) {
    for (int row = first_; row < first_ + rows_; ++row)
      inverse_.push_back(whole[row * size_ + column] * diagonal[column]);
  }
}

void DenseInverse::solve(const Singles& b, const Singles& x) const {
  const std::vector<float> own = to_host(first_of(b, rows_));
  std::vector<double> all(size_), sums(rows_);
  std::copy(own.begin(), own.end(), all.begin() + first_);
  comm_.sum_each(all);
  for (int column = 0; column < size_; ++column) {
    for (int row = 0; row < rows_; ++row) sums[row] += inverse_[column * rows_ + row] * all[column];
  }
  copy_to_device(std::vector<float>(sums.begin(), sums.end()), x);
}

}  // namespace tawara::amg
