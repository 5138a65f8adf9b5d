#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/adaptive_reaction.hpp"
#include "tawara/simulation/implicit_diffusion.hpp"
#include "tawara/simulation/integrator.hpp"
#include "tawara/simulation/long_step.hpp"

#include "schedule.hpp"

namespace tawara::subcycling {
namespace {

/// Algorithm 1 of Laudenschlager and Cai 2023, in split form: V moves with the cells through their substeps,
/// and the Crank-Nicolson step starts from there.
class Subcycling : public Integrator {
 public:
  enum class Method { sfe, hfe, hrk2, hrk4 };

  struct Options {
    double dt = 0;
    Method method = Method::hfe;
    LateValue substeps;
    Schedule::Options schedule;
    SolverChoice solver;

    void declare(Parameters& p) {
      p.add("dt", dt, "Time step of diffusion").unit("ms").positive().defaults_to(0.1);
      p.choice("method", method,
               {{"sfe", Method::sfe}, {"hfe", Method::hfe}, {"hrk2", Method::hrk2}, {"hrk4", Method::hrk4}},
               "Subcycle always, or after the threshold take one step of forward Euler, RK2 or RK4")
          .defaults_to("hfe");
      p.add("substeps", substeps, "Of the cells in a subcycled step; if left out, 10 or what the models need")
          .between(1, most_substeps);
      schedule.declare(p);
      p.add("solver", solver, "The linear solver; if left out, the one that suits the operator");
    }
  };

  static Traits traits(const Options& /*options*/) { return {{feature::implicit_diffusion}, {}}; }

  Subcycling(const Options& options, const Context& context)
      : domain_(context.domain),
        dt_(options.dt),
        substeps_(substeps_of(options)),
        plain_scheme_(scheme_of(options.method)),
        schedule_(schedule_of(options), domain_),
        diffusion_(domain_, dt_, options.solver, crank_nicolson) {
    domain_.cells().require_stable({dt_, substeps_, {}});
    if (options.method != Method::sfe)
      plain_substeps_ = fewest_stable_substeps(domain_.cells(), dt_, plain_scheme_, context.log);
    warn_if_step_too_long(domain_, domain_.cells(), dt_, context.log);
  }

  double step_size(double /*time*/) const override { return dt_; }

  void step(double time, double dt) override {
    if (schedule_.subcycles(time, dt)) {
      domain_.react(time, {dt, substeps_, {}});
    } else {
      domain_.react(time, {dt, plain_substeps_, plain_scheme_});
    }
    diffusion_.step(time, dt);
  }

  void report(Summary& summary) const override {
    summary.set({"integrator", "dt"}, dt_);
    summary.set({"integrator", "substeps"}, substeps_);
    summary.set({"integrator", "mean_substeps"}, domain_.cells().mean_substeps());
    schedule_.report(summary);
    diffusion_.report(summary);
  }

  void save_or_load(Archive& archive) override {
    schedule_.save_or_load_as("schedule", archive);
    diffusion_.save_or_load_as("diffusion", archive);
  }

 private:
  static constexpr double crank_nicolson = 0.5;
  static constexpr double most_substeps = 1e4;

  int substeps_of(const Options& options) const {
    constexpr double rounding = 1e-9;
    const double needed = std::ceil(dt_ / domain_.cells().default_step() - rounding);
    const double substeps = options.substeps.or_else(std::clamp(needed, 10.0, most_substeps));
    if (substeps != std::floor(substeps)) throw InputError("substeps", "must be a whole number.");
    return static_cast<int>(substeps);
  }

  /// No scheme means the model's own: Rush-Larsen for the gates and forward Euler for the rest.
  static std::optional<Scheme> scheme_of(Method method) {
    if (method == Method::hrk2) return Scheme::rk2;
    if (method == Method::hrk4) return Scheme::rk4;
    return std::nullopt;
  }

  static Schedule::Options schedule_of(const Options& options) {
    Schedule::Options schedule = options.schedule;
    if (options.method == Method::sfe) schedule.threshold = HUGE_VAL;
    return schedule;
  }

  Domain& domain_;
  double dt_;
  int substeps_;
  std::optional<Scheme> plain_scheme_;
  int plain_substeps_ = 1;
  Schedule schedule_;
  ImplicitDiffusion diffusion_;
};

}  // namespace
}  // namespace tawara::subcycling

TAWARA_PLUGIN(tawara::subcycling::Subcycling, "subcycling",
              "Long Crank-Nicolson steps, with substeps for the cells while a wave is under way.")
