#include "linear/sparse_product.hpp"

#include <optional>

#include "tawara/parallel/halo.hpp"

#include "linear/slice_kernel.hpp"
#include "linear/stale_slices.hpp"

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
struct StaleSliceKernel {
  SliceKernel<Value> multiply;
  StaleSlices::Marks marks;

  KOKKOS_FUNCTION void operator()(int item) const {
    if (marks.is_stale(multiply.first_slice + item / items_per_slice)) multiply(item);
  }
};

template <class Value>
class SlicedProduct final : public SparseProduct {
 public:
  SlicedProduct(const SparseMatrix& matrix, const Comm& comm, const GhostLinks& links)
      : halo_(comm, links), columns_(count(matrix.column_ids)) {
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
    SliceKernel<Value> kernel = kernel_for(x, y, finish);
    halo_.overlap(x, inner_slices_, count(kernel.slices), [&](int first, int slices) {
      kernel.first_slice = first;
      for_each("tawara::sparse product", slices * items_per_slice, kernel);
    });
  }

  void renew(const Vector& x, const Vector& y, const RowFinish& finish, bool afresh) override {
    if (!stale_) {
      const SlicedMatrix pattern{to_host(kernel_.slices),
                                 inner_slices_,
                                 to_host(kernel_.columns),
                                 to_host(kernel_.near_columns),
                                 {}};
      stale_.emplace(pattern, slice_rows, kernel_.rows, columns_);
      afresh = true;
    }
    StaleSliceKernel<Value> kernel{kernel_for(x, y, finish), stale_->begin_round(afresh)};
    stale_->look_at_owned(x);
    halo_.overlap(x, inner_slices_, count(kernel_.slices), [&](int first, int slices) {
      if (first == inner_slices_) stale_->look_at_ghosts(x);
      kernel.multiply.first_slice = first;
      for_each_uneven("tawara::renew product", slices * items_per_slice, 512, kernel);
    });
  }

 private:
  SliceKernel<Value> kernel_for(const Vector& x, const Vector& y, const RowFinish& finish) const {
    SliceKernel<Value> kernel = kernel_;
    kernel.x = x;
    kernel.y = y;
    kernel.finish = finish;
    return kernel;
  }

  Halo halo_;
  SliceKernel<Value> kernel_;
  int columns_;
  int inner_slices_ = 0;
  std::optional<StaleSlices> stale_;
};

}  // namespace

std::unique_ptr<SparseProduct> make_product(const SparseMatrix& matrix, const Comm& comm,
                                            const GhostLinks& links, Precision precision) {
  if (precision == Precision::full) return std::make_unique<SlicedProduct<double>>(matrix, comm, links);
  return std::make_unique<SlicedProduct<float>>(without_diagonal(matrix), comm, links);
}

std::vector<double> row_norms(const SparseMatrix& matrix, const std::vector<double>& scales) {
  std::vector<double> norms(matrix.row_count());
  for (int row = 0; row < matrix.row_count(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      norms[row] += std::abs(matrix.values[k]);
    if (!scales.empty()) norms[row] *= std::abs(scales[row]);
  }
  return norms;
}

double greatest_of(const std::vector<double>& norms, const Comm& comm) {
  double greatest = 0;
  for (const double norm : norms) greatest = std::max(greatest, norm);
  return comm.max(greatest);
}

}  // namespace tawara
