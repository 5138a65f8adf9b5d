#include <algorithm>

#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/observer.hpp"

namespace {

using namespace tawara;

/// The highest V anywhere, at any time.
class MyPlugin : public Observer {
 public:
  using Options = NoOptions;

  MyPlugin(const Options& /*options*/, const Context& context) : domain_(context.domain) {}

  void observe(const Moment& /*moment*/) override {
    for (const double v : to_host(domain_.nodal_voltage())) peak_ = std::max(peak_, v);
    peak_ = domain_.mesh().comm().max(peak_);
  }

  void finish(Summary& summary) override { summary.set({"my_plugin", "peak_mv"}, peak_); }

  /// Checkpoints keep whatever is named here.
  void save_or_load(Archive& archive) override { archive.number("peak", peak_); }

 private:
  const Domain& domain_;
  double peak_ = -HUGE_VAL;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Reports the highest potential.")
