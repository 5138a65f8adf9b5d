#include "linear/sparse_product.hpp"
#include "linear/stencil_map.hpp"

namespace tawara {
namespace {

class StoredMap final : public LinearMap, public IncrementalMap {
 public:
  StoredMap(const SparseMatrix& matrix, const std::vector<double>& scales, const Comm& comm,
            const GhostLinks& links, Precision precision)
      : product_(make_product(matrix, comm, links, precision)),
        finish_{to_device("tawara::row scales", scales), 1, {}} {
    const std::vector<double> norms = row_norms(matrix, scales);
    row_norm_ = greatest_of(norms, comm);
    norms_by_row_.assign(norms.begin(), norms.end());
  }

  void apply(const Vector& x, const Vector& y) override { product_->apply(x, y, finish_); }
  double row_norm() const override { return row_norm_; }
  bool is_stored() const override { return true; }
  IncrementalMap* incremental() override { return this; }

  void renew(const Vector& x, const Vector& y, bool afresh) override {
    product_->renew(x, y, finish_, afresh);
  }
  const std::vector<float>& norms_by_row() const override { return norms_by_row_; }

 private:
  std::unique_ptr<SparseProduct> product_;
  RowFinish finish_;
  double row_norm_ = 0;
  std::vector<float> norms_by_row_;
};

}  // namespace

std::unique_ptr<LinearMap> make_stored_map(const SparseMatrix& matrix, const Comm& comm,
                                           const GhostLinks& links) {
  return std::make_unique<StoredMap>(matrix, std::vector<double>(), comm, links, Precision::full);
}

std::unique_ptr<LinearMap> make_flux_map(SparseMatrix stiffness, const std::vector<double>& scales,
                                         const Comm& comm, const GhostLinks& links, Precision precision) {
  // Scaled and then rounded, the matrix would lose its symmetry, and the tissue its charge.
  if (precision == Precision::mixed)
    return std::make_unique<StoredMap>(stiffness, scales, comm, links, precision);
  for (int row = 0; row < count(scales); ++row) {
    for (std::size_t k = stiffness.starts[row]; k < stiffness.starts[row + 1]; ++k)
      stiffness.values[k] *= scales[row];
  }
  return make_stored_map(stiffness, comm, links);
}

std::unique_ptr<LinearMap> make_flux_map(const Mesh& mesh, const BilinearForm& stiffness,
                                         const BilinearForm* divisor, Precision precision) {
  const bool has_rows = mesh.grid_rows() != nullptr && mesh.facts().dimension > 0;
  if (has_rows && stiffness.uniform && (divisor == nullptr || divisor->uniform))
    return make_stencil_map(mesh, stiffness, divisor);
  std::vector<double> scales;
  if (divisor != nullptr) scales = row_sums(mesh, *divisor);
  for (double& scale : scales) scale = 1 / scale;
  return make_flux_map(assemble(mesh, stiffness), scales, mesh.comm(), mesh.ghost_links(), precision);
}

std::unique_ptr<LinearMap> make_map(const Mesh& mesh, const BilinearForm& form, const BilinearForm* divisor) {
  return make_flux_map(mesh, form, divisor, Precision::full);
}

}  // namespace tawara
