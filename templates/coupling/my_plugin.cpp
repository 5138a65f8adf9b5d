#include <numeric>

#include "tawara/coupling/coupling.hpp"
#include "tawara/plugin/plugin.hpp"

namespace {

using namespace tawara;

/// Stimulates all of one domain in proportion to the mean V of another.
class MyPlugin : public Coupling {
 public:
  struct Options {
    std::string from, to;
    double gain = 0;

    void declare(Parameters& p) {
      p.add("from", from, "The domain that is sensed");
      p.add("to", to, "The domain that is stimulated").defaults_to(Domains::main);
      p.add("gain", gain, "uA/uF for each mV").unit("1/ms");
    }
  };

  MyPlugin(const Options& options, const Context& context)
      : from_(context.domains.simulated(options.from, "from")),
        to_(context.domains.simulated(options.to, "to")),
        gain_(options.gain) {
    std::vector<int> nodes(to_.mesh().owned_node_count());
    std::iota(nodes.begin(), nodes.end(), 0);
    inlet_ = to_.stimuli().open_inlet(nodes);
  }

  void before_step(const Domain& domain, double /*from*/, double /*to*/) override {
    if (&domain != &to_) return;
    const std::vector<double> v = to_host(from_.nodal_voltage());
    const double sum = from_.mesh().comm().sum(std::accumulate(v.begin(), v.end(), 0.0));
    const double mean = sum / static_cast<double>(from_.mesh().facts().nodes);
    to_.stimuli().feed(inlet_, std::vector<double>(to_.mesh().owned_node_count(), gain_ * mean));
  }

  void finish(Summary& /*section*/) override {}

 private:
  Domain& from_;
  Domain& to_;
  double gain_;
  int inlet_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Drives one domain by the potential of another.")
