#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/integrator.hpp"

namespace {

using namespace tawara;

/// Godunov splitting: the cells, and then one Euler step of diffusion.
class MyPlugin : public Integrator {
 public:
  struct Options {
    double dt = 0;

    void declare(Parameters& p) { p.add("dt", dt, "Time step").unit("ms").positive().defaults_to(0.01); }
  };

  /// What it needs, and what it offers.
  static Traits traits(const Options& /*options*/) { return {{feature::explicit_diffusion}, {}}; }

  MyPlugin(const Options& options, const Context& context)
      : domain_(context.domain), dt_(options.dt), rate_("my_plugin::rate", domain_.sites().nodes.size()) {
    const double limit = 2 / domain_.spatial_operator().fastest_decay();
    if (dt_ > limit) throw InputError("dt", "must be under " + std::to_string(limit) + " ms on this mesh.");
    domain_.cells().require_stable({dt_, 1, {}});
  }

  double step_size(double /*time*/) const override { return dt_; }

  void step(double time, double dt) override {
    domain_.react(time, {dt, 1, {}});
    const Timed timed(domain_.timers().diffusion);
    domain_.spatial_operator().diffusion_rate(time, domain_.voltage(), rate_);
    add_scaled(dt, rate_, domain_.voltage());
  }

  /// Checkpoints keep whatever is named here. Some operators take the last rate as a first guess.
  void save_or_load(Archive& archive) override {
    save_or_load_vector(archive, "rate", domain_.sites().ids, rate_);
  }

 private:
  Domain& domain_;
  double dt_;
  Vector rate_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Godunov splitting with explicit diffusion.")
