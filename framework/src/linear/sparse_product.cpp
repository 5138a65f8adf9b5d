#include "linear/sparse_product.hpp"

#include "tawara/parallel/halo.hpp"

#include "linear/slice_kernel.hpp"

namespace tawara {
namespace {

SparseMatrix without_diagonal(const SparseMatrix& matrix) {
  SparseMatrix rest;
  rest.column_ids = matrix.column_ids;
  rest.columns.reserve(matrix.columns.size());
  rest.values.reserve(matrix.values.size());
  for (int row = 0; row < matrix.row_count(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      if (matrix.columns[k] == row) continue;
      rest.columns.push_back(matrix.columns[k]);
      rest.values.push_back(matrix.values[k]);
    }
    rest.starts.push_back(rest.columns.size());
  }
  return rest;
}

template <class Value>
class SlicedProduct final : public SparseProduct {
 public:
  SlicedProduct(const SparseMatrix& matrix, const Comm& comm, const GhostLinks& links) : halo_(comm, links) {
    const SlicedMatrix sliced = slice(matrix, slice_rows, most_copies);
    inner_slices_ = sliced.inner_slices;
    kernel_.slices = to_device("tawara::slices", sliced.slices);
    kernel_.columns = to_device("tawara::columns", sliced.columns);
    kernel_.near_columns = to_device("tawara::near columns", sliced.near_columns);
    if constexpr (std::is_same_v<Value, double>) {
      kernel_.values = to_device("tawara::entries", sliced.values);
    } else {
      kernel_.values =
          to_device("tawara::entries", std::vector<Value>(sliced.values.begin(), sliced.values.end()));
    }
    kernel_.rows = matrix.row_count();
  }

  void apply(const Vector& x, const Vector& y, const RowFinish& finish) override {
    SliceKernel<Value> kernel = kernel_;
    kernel.x = x;
    kernel.y = y;
    kernel.finish = finish;
    halo_.overlap(x, inner_slices_, count(kernel.slices), [&](int first, int slices) {
      kernel.first_slice = first;
      for_each("tawara::sparse product", device_is_host ? slices : slices * slice_rows, kernel);
    });
  }

 private:
  Halo halo_;
  SliceKernel<Value> kernel_;
  int inner_slices_ = 0;
};

}  // namespace

std::unique_ptr<SparseProduct> make_product(const SparseMatrix& matrix, const Comm& comm,
                                            const GhostLinks& links, Precision precision) {
  if (precision == Precision::full) return std::make_unique<SlicedProduct<double>>(matrix, comm, links);
  return std::make_unique<SlicedProduct<float>>(without_diagonal(matrix), comm, links);
}

std::vector<double> row_norms(const SparseMatrix& matrix) {
  std::vector<double> norms(matrix.row_count());
  for (int row = 0; row < matrix.row_count(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      norms[row] += std::abs(matrix.values[k]);
  }
  return norms;
}

double greatest_row_norm(const SparseMatrix& matrix, const std::vector<double>& scales, const Comm& comm) {
  const std::vector<double> norms = row_norms(matrix);
  double greatest = 0;
  for (int row = 0; row < count(norms); ++row)
    greatest = std::max(greatest, norms[row] * (scales.empty() ? 1 : std::abs(scales[row])));
  return comm.max(greatest);
}

}  // namespace tawara
