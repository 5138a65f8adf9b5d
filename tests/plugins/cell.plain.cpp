#include "tawara/cells/ionic_model.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

/// The membrane of `cubic` at its defaults, written against the plain interface as another project might.
class Plain final : public IonicModel {
 public:
  using Options = NoOptions;

  Plain(const Options& /*options*/, const Context& context) : cells_(context.cell_count) {
    description_.default_step = 0.01;
  }

  const ModelDescription& description() const override { return description_; }

  void advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) override {
    const int substeps = step.substeps;
    const double dt = step.dt / substeps;
    const bool is_stimulated = count(stimulus) > 0;
    for_each(
        "plain::advance", cells_, KOKKOS_LAMBDA(int i) {
          for (int k = 0; k < substeps; ++k)
            v(i) +=
                dt * ((is_stimulated ? stimulus(i) : 0) - 1.5 * v(i) * (1 - v(i) / 13) * (1 - v(i) / 100));
        });
  }

  void read(int /*variable*/, const Indices& /*cells*/, const ConstVector& /*v*/,
            const Vector& /*values*/) const override {}
  void set_state(int /*state*/, const ConstVector& /*values*/) override {}

 private:
  int cells_;
  ModelDescription description_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::Plain, "plain", "A cubic current that is not in the model form.")
