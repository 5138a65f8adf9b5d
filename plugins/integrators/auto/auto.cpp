#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/integrator.hpp"

#include "diffusion.hpp"
#include "reaction.hpp"

namespace tawara::automatic {
namespace {

StepLimits limits_for(Domain& domain, double tolerance) {
  StepLimits limits(scales_of(domain.cells()), tolerance);
  if (is_finely_meshed(domain, limits.front)) limits.front /= 2;
  return limits;
}

/// Each cell renews the rate at which it moves V only as often as it needs to, and diffusion takes those
/// rates as a source. All steps are a power of two times one unit, which is the step of diffusion under a
/// wave.
class Auto : public Integrator {
 public:
  enum class Method { cheapest, explicitly, implicitly };

  struct Options {
    double tolerance = 0;
    Method diffusion = Method::cheapest;
    SolverChoice solver;

    void declare(Parameters& p) {
      p.add("tolerance", tolerance,
            "About the relative error that the steps cause in activation times and APDs")
          .between(1e-5, 0.1)
          .defaults_to(StepLimits::usual_tolerance);
      p.choice("diffusion", diffusion,
               {{"cheapest", Method::cheapest},
                {"explicit", Method::explicitly},
                {"implicit", Method::implicitly}},
               "The kind of step for diffusion, which changes the cost and not the accuracy")
          .defaults_to("cheapest");
      p.add("solver", solver, "For implicit diffusion; if left out, the one that suits the operator");
    }
  };

  static Traits traits(const Options& options) {
    if (options.diffusion == Method::cheapest) return {};
    return {
        {options.diffusion == Method::explicitly ? feature::explicit_diffusion : feature::implicit_diffusion},
        {}};
  }

  Auto(const Options& options, const Context& context)
      : domain_(context.domain),
        solver_(options.solver),
        limits_(limits_for(domain_, options.tolerance)),
        motion_(count(domain_.sites().ids)),
        schedule_(limits_, domain_.sites().ids, domain_.voltage()),
        reaction_(domain_),
        diffusion_(is_explicit(options.diffusion) ? make_explicit(domain_, schedule_)
                                                  : make_implicit(domain_, solver_, limits_.front)) {}

  void limit_step(double longest) override { limit_ = std::min(limit_, longest); }

  double step_size(double time) const override {
    // Equal parts of the limit, so that the steps keep time with whoever set it.
    const double unit = limit_ < 2 * limits_.front ? unit_for(limit_) : limits_.front;
    return length_from(time, unit, calm_, limit_);
  }

  /// Takes shorter steps within this one, if the cells turn out to need them.
  void step(double time, double dt) override {
    const double unit = unit_for(dt);
    const GlobalId units = std::llround(dt / unit);
    for (GlobalId done = 0; done < units;) {
      const double now = time + static_cast<double>(done) * unit;
      const double length = react(now, unit, static_cast<double>(units - done) * unit);
      const Timed timed(domain_.timers().diffusion);
      diffusion_->step(now, length, motion_);
      done += std::llround(length / unit);
    }
  }

  void report(Summary& summary) const override {
    const Comm& comm = domain_.mesh().comm();
    summary.set({"integrator", "front_step"}, limits_.front);
    summary.set({"integrator", "longest_step"}, limits_.longest);
    summary.set({"integrator", "steps_per_cell"}, comm.sum(cell_steps_) / comm.sum(count(motion_.rate)));
    if (comm.size() > 1)
      summary.set({"timing", "cell_imbalance"}, busiest_steps_ * comm.size() / comm.sum(own_steps_));
    diffusion_->report(summary);
  }

  void save_or_load(Archive& archive) override {
    const Comm& comm = domain_.mesh().comm();
    archive.number("calm", calm_);
    archive.number("elapsed", elapsed_);
    double cell_steps = comm.sum(cell_steps_);
    archive.number("cell_steps", cell_steps);
    cell_steps_ = comm.is_root() ? cell_steps : 0;
    save_or_load_vector(archive, "rate", domain_.sites().ids, motion_.rate);
    save_or_load_vector(archive, "drift", domain_.sites().ids, motion_.drift);
    save_or_load_floats(archive, "pace", domain_.sites().ids, motion_.pace);
    schedule_.save_or_load_as("schedule", archive);
    diffusion_->save_or_load_as("diffusion", archive);
  }

 private:
  static constexpr double rounding = 1e-6;

  bool is_explicit(Method method) {
    if (method != Method::cheapest) return method == Method::explicitly;
    const AnyRecipe& spatial = domain_.settings().spatial_operator;
    const bool can_solve = spatial.offers(feature::implicit_diffusion);
    if (spatial.offers(feature::explicit_diffusion))
      return !can_solve || is_explicit_cheaper(domain_, limits_.front);
    if (can_solve) return false;
    throw InputError(fmt::format(R"("auto" needs explicit or implicit diffusion, and "{}" offers neither.)",
                                 spatial.type()));
  }

  double unit_for(double dt) const { return dt / std::max(1.0, std::ceil(dt / limits_.front - rounding)); }

  /// The longest step of diffusion that keeps to the grid of its length, and meets no change of stimulus.
  double length_from(double time, double unit, double wanted, double room) const {
    // The cells learn of an electrode only from the step after its edge.
    const double edge = domain_.stimuli().next_edge_after(time - 1.5 * unit);
    const double clear = std::min({wanted, room, edge - time});
    const int level = std::min(std::ilogb(std::max(1.0, clear / unit + rounding)),
                               aligned_level(std::llround(time / unit)));
    return std::ldexp(unit, level - level % diffusion_->level_spacing());
  }

  /// Renews the rates of the cells that are due, and returns how long all the rates then hold.
  double react(double time, double unit, double room) {
    const Timed timed(domain_.timers().reaction);
    const ConstVector stimulus = reaction_.stimulus_over(time, time + unit);
    const Schedule::Now now{unit, aligned_level(std::llround(time / unit)), elapsed_};
    const Schedule::Demand demand = schedule_.plan(now, domain_.voltage(), motion_, stimulus);
    double most[]{-1.0 * demand.lowest_level, static_cast<double>(demand.steps)};
    MPI_Allreduce(MPI_IN_PLACE, most, 2, MPI_DOUBLE, MPI_MAX, domain_.mesh().comm().handle());
    const int lowest = -static_cast<int>(most[0]);
    calm_ = std::ldexp(unit, lowest);
    elapsed_ = length_from(time, unit, calm_, room);
    reaction_.stride(unit, schedule_.levels(), {elapsed_, Strides::steps(lowest), {}}, stimulus, motion_);
    cell_steps_ += static_cast<double>(demand.steps);
    own_steps_ += static_cast<double>(demand.steps);
    busiest_steps_ += most[1];
    return elapsed_;
  }

  Domain& domain_;
  SolverChoice solver_;
  StepLimits limits_;
  Motion motion_;
  Schedule schedule_;
  Reaction reaction_;
  std::unique_ptr<Diffusion> diffusion_;
  double limit_ = HUGE_VAL;
  double calm_ = 0;     // the shortest step that any cell last wanted
  double elapsed_ = 0;  // in the last step of diffusion
  double cell_steps_ = 0;

  // Since this process began: the cell steps of this rank, and of whichever rank had most at each time.
  double own_steps_ = 0;
  double busiest_steps_ = 0;
};

}  // namespace
}  // namespace tawara::automatic

TAWARA_PLUGIN(tawara::automatic::Auto, "auto",
              "Chooses its own steps, for diffusion and for each cell, to meet one tolerance.")
