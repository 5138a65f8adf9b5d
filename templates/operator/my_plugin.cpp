#include "tawara/linear/linear_map.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/operator.hpp"

namespace {

using namespace tawara;

/// M dV/dt = -K V with a lumped mass, for explicit integrators. Add `implicit_system` for the others.
class MyPlugin : public Operator {
 public:
  using Options = NoOptions;

  static Traits traits(const Options& /*options*/) { return {{}, {feature::explicit_diffusion}}; }

  MyPlugin(const Options& /*options*/, const Context& context)
      : mesh_(context.mesh), tissue_(context.tissue) {
    const BilinearForm mass = form(1, 0);
    rate_ = make_map(mesh_, form(0, -1), &mass);
  }

  Sites sites() const override { return Sites::at_nodes(mesh_); }
  void diffusion_rate(double /*time*/, const Vector& v, const Vector& rate) override {
    rate_->apply(v, rate);
  }
  double decay_bound() override { return rate_->row_norm(); }

 private:
  BilinearForm form(double mass, double stiffness) const {
    const auto of_element = [this, mass, stiffness](int index) {
      const Element element = mesh_.element(index);
      const Material& material = tissue_.at_element(index);
      const Tensor sigma = tissue_.tensor(index, material.bulk_conductivity().value_or(Principal{}));
      ElementMatrix matrix{};
      add_mass(matrix, element.shape, mesh_.corners(element), mass * material.capacitance(), Mass::lumped);
      add_stiffness(matrix, element.shape, mesh_.corners(element), sigma, stiffness);
      return matrix;
    };
    return {of_element, tissue_.is_uniform()};
  }

  const Mesh& mesh_;
  const Tissue& tissue_;
  std::unique_ptr<LinearMap> rate_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Diffusion by linear finite elements.")
