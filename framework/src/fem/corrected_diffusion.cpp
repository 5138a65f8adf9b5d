#include "tawara/fem/corrected_diffusion.hpp"

#include "fem/box_stiffness.hpp"
#include "fem/correction.hpp"
#include "linear/sparse_product.hpp"

namespace tawara {
namespace {

std::vector<double> rate_scales(std::vector<double> masses) {
  for (double& mass : masses) mass = -1 / mass;
  return masses;
}

/// Three products with the stiffness of linear elements, by Horner's rule.
class OnElements final : public CorrectedDiffusion {
 public:
  OnElements(const Mesh& mesh, Medium medium, Precision precision)
      : mesh_(mesh),
        medium_(std::move(medium)),
        masses_(row_sums(mesh, lumped_mass())),
        inner_("tawara::inner correction", mesh.node_count()),
        outer_("tawara::outer correction", mesh.node_count()) {
    const SparseMatrix matrix = assemble(mesh, stiffness(1));
    product_ = make_product(matrix, mesh.comm(), mesh.ghost_links(), precision);
    std::vector<double> scales = row_norms(matrix);
    for (double& scale : scales) scale = scale > 0 ? 4 / scale : 0;
    to_j_ = to_device("tawara::scales of J", scales);
    to_rate_ = to_device("tawara::scales of the rate", rate_scales(masses_));
    decay_bound_ =
        Correction::greatest_gain * greatest_of(row_norms(matrix, rate_scales(masses_)), mesh.comm());
  }

  const std::vector<double>& masses() const override { return masses_; }

  void rate(const Vector& v, const Vector& rate) override {
    const Correction p(std::max(mesh_.facts().dimension, 1));
    product_->apply(v, inner_, {to_j_, p.quadratic / p.linear, v});
    product_->apply(inner_, outer_, {to_j_, p.linear, v});
    product_->apply(outer_, rate, {to_rate_, 1, {}});
  }

  double decay_bound() const override { return decay_bound_; }

  LinkedMatrix stiffness_bound() const override {
    return {assemble(mesh_, stiffness(Correction::greatest_gain)), mesh_.ghost_links()};
  }

 private:
  BilinearForm lumped_mass() const {
    return form_on(mesh_, medium_.uniform,
                   [this](ElementMatrix& matrix, int index, Shape shape, const Corners& at) {
                     add_mass(matrix, shape, at, medium_.capacitance(index), Mass::lumped);
                   });
  }

  BilinearForm stiffness(double factor) const {
    return form_on(mesh_, medium_.uniform,
                   [this, factor](ElementMatrix& matrix, int index, Shape shape, const Corners& at) {
                     add_stiffness(matrix, shape, at, medium_.conductivity(index), factor);
                   });
  }

  template <class Add>
  static BilinearForm form_on(const Mesh& mesh, bool uniform, const Add& add) {
    const auto of_element = [&mesh, add](int index) {
      const Element element = mesh.element(index);
      ElementMatrix matrix{};
      add(matrix, index, element.shape, mesh.corners(element));
      return matrix;
    };
    return {of_element, uniform};
  }

  const Mesh& mesh_;
  Medium medium_;
  std::vector<double> masses_;
  std::unique_ptr<SparseProduct> product_;
  ConstVector to_j_;
  ConstVector to_rate_;
  Vector inner_;
  Vector outer_;
  double decay_bound_ = 0;
};

/// One product with the whole matrix, which reaches three nodes along each line.
class OnBox final : public CorrectedDiffusion {
 public:
  OnBox(const Mesh& mesh, Medium medium, Precision precision) : mesh_(mesh), medium_(std::move(medium)) {
    BoxMatrices box = corrected_box_matrices(mesh, medium_);
    masses_ = std::move(box.masses);
    SparseMatrix& matrix = box.stiffness.matrix;
    if (mesh.comm().size() > 1) wide_v_ = Vector("tawara::v with wide ghosts", matrix.column_ids.size());
    // A uniform box has so few distinct coefficients that they stay in cache.
    map_ = make_flux_map(std::move(matrix), rate_scales(masses_), mesh.comm(), box.stiffness.links,
                         medium_.uniform ? Precision::full : precision);
  }

  const std::vector<double>& masses() const override { return masses_; }

  void rate(const Vector& v, const Vector& rate) override {
    if (count(wide_v_) == 0) return map_->apply(v, rate);
    Kokkos::deep_copy(first_of(wide_v_, count(masses_)), first_of(v, count(masses_)));
    map_->apply(wide_v_, rate);
  }

  double decay_bound() const override { return map_->row_norm(); }
  LinkedMatrix stiffness_bound() const override { return corrected_box_matrices(mesh_, medium_).stiffness; }

 private:
  const Mesh& mesh_;
  Medium medium_;
  std::vector<double> masses_;
  std::unique_ptr<LinearMap> map_;
  Vector wide_v_;
};

}  // namespace

std::unique_ptr<CorrectedDiffusion> make_corrected_diffusion(const Mesh& mesh, const Medium& medium,
                                                             Precision precision) {
  if (mesh.grid_rows() != nullptr && mesh.facts().dimension > 0)
    return std::make_unique<OnBox>(mesh, medium, precision);
  return std::make_unique<OnElements>(mesh, medium, precision);
}

}  // namespace tawara
