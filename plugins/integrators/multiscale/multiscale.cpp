#include <fmt/core.h>

#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/implicit_diffusion.hpp"
#include "tawara/simulation/integrator.hpp"
#include "tawara/simulation/long_step.hpp"

#include "splitter.hpp"

namespace tawara::multiscale {
namespace {

/// Whiteley 2008, Ann Biomed Eng 36:1398.
class Multiscale : public Integrator, public CellKeeper {
 public:
  struct Options {
    LateValue dt;
    LateValue dt_slow;
    LateValue h_slow;
    bool has_instant_current = false;
    double theta = 0;
    SolverChoice solver;

    void declare(Parameters& p) {
      p.add("dt", dt, "Time step; the cell models' default if left out").unit("ms").positive();
      p.add("dt_slow", dt_slow, "Time between refreshes of the slow current; at most 1 ms if left out")
          .unit("ms")
          .positive();
      p.add("h_slow", h_slow, "Spacing of the coarse mesh; if left out, that which refine kept, or 0.5 mm")
          .unit("mm")
          .positive();
      p.choice("slow_current", has_instant_current, {{"held", false}, {"corrected", true}},
               "As interpolated, or corrected at every step for each node's own V")
          .defaults_to("corrected");
      p.add("theta", theta, "0.5 is Crank-Nicolson and 1 is backward Euler").between(0.5, 1).defaults_to(0.5);
      p.add("solver", solver, "The linear solver; if left out, the one that suits the operator");
    }
  };

  static Traits traits(const Options& /*options*/) {
    return {{feature::implicit_diffusion}, {feature::own_cells}};
  }

  Multiscale(const Options& options, const Context& context)
      : domain_(context.domain),
        coarse_(domain_.mesh(), options.h_slow, context.log),
        cells_(domain_.mesh(), domain_.tissue(), domain_.sites(), domain_.voltage(),
               domain_.settings().tissue.cell_changes, &context.log, splitter(options, context.log)),
        dt_(options.dt.or_else(cells_.default_step())),
        steps_per_refresh_(choose_refreshes(options, context.log)),
        diffusion_(domain_, dt_, options.solver, options.theta) {
    cells_.require_stable({dt_, 1, {}});
    if (splits(options)) tell_of_whole_batches(context.log);
    warn_if_coarse(context.log);
    warn_if_step_too_long(domain_, cells_, dt_, context.log);
    domain_.ask_for_cells(*this);
    for (TwoMeshCells* batch : split_) batch->refresh_slow_current(dt_, domain_.voltage(), {});
  }

  double step_size(double /*time*/) const override { return dt_; }

  /// Equation 11. The cells leave in V what the paper puts in the right-hand side.
  void step(double time, double dt) override {
    {
      const Timed timed(domain_.timers().reaction);
      const ConstVector stimulus = domain_.stimuli().mean_over(time, time + dt);
      if (steps_++ % steps_per_refresh_ == 0 || is_shocked(time, dt)) {
        for (TwoMeshCells* batch : split_) batch->refresh_slow_current(dt, domain_.voltage(), stimulus);
      }
      cells_.advance({dt, 1, {}}, stimulus);
    }
    diffusion_.step(time, dt);
  }

  void report(Summary& summary) const override {
    GlobalId coarse_nodes = count(domain_.sites().nodes);
    for (const Cells::Batch& batch : cells_.batches()) {
      if (const TwoMeshCells* cells = as_split(batch))
        coarse_nodes -= count(batch.sites) - cells->coarse_count();
    }
    summary.set({"integrator", "dt"}, dt_);
    summary.set({"integrator", "dt_slow"}, dt_slow());
    summary.set({"integrator", "h_slow"}, coarse_.spacing());
    summary.set({"integrator", "coarse_nodes"}, domain_.mesh().comm().total(coarse_nodes));
    diffusion_.report(summary);
  }

  void save_or_load(Archive& archive) override {
    archive.number("steps", steps_);
    cells_.save_or_load_as("cells", archive);
    for (int k = 0; k < count(split_); ++k) split_[k]->save_or_load_as(fmt::format("split/{}", k), archive);
    diffusion_.save_or_load(archive);
  }

  std::vector<std::string> recordable() const override { return cells_.recordable(); }

  Reader reader(const std::string& name, const std::vector<int>& nodes) const override {
    return cells_.reader(name, domain_.first_sites(nodes));
  }

  std::vector<std::pair<int, std::string>> broken_states() const override { return cells_.broken_states(); }

 private:
  static constexpr double rounding = 1e-6;

  double dt_slow() const { return dt_ * static_cast<double>(steps_per_refresh_); }

  /// An electrode moves V too far and too fast for a current to be held, until just after its pulse.
  bool is_shocked(double time, double dt) {
    const std::vector<Injection>& electrodes = domain_.stimuli().injections();
    return std::any_of(electrodes.begin(), electrodes.end(), [&](const Injection& electrode) {
      return electrode.train.share_of(time - 2 * dt_slow(), time + dt) > 0;
    });
  }

  static const TwoMeshCells* as_split(const Cells::Batch& batch) {
    return dynamic_cast<const TwoMeshCells*>(batch.model.get());
  }

  /// With nothing to interpolate or to hold, whole cells do the same for less.
  bool splits(const Options& options) const {
    if (!coarse_.is_the_fine_mesh()) return true;
    return options.dt_slow.is_given() &&
           (!options.dt.is_given() || options.dt_slow.or_else(0) >= (2 - rounding) * options.dt.or_else(0));
  }

  Cells::WrapModel splitter(const Options& options, Log& log) {
    if (!splits(options)) return {};
    return Splitter{domain_, coarse_, options.has_instant_current, split_, log};
  }

  GlobalId choose_refreshes(const Options& options, Log& log) const {
    // A held current takes forward Euler steps of dt_slow.
    double conductance = 0;
    for (const TwoMeshCells* batch : split_)
      conductance = std::max(conductance, batch->resting_conductance());
    const auto steps_in = [&](double span) { return std::floor(std::min(span / dt_ + rounding, 1e15)); };
    const double usual = split_.empty() ? 1 : std::max(1.0, steps_in(1 / std::max(1.0, conductance)));

    const double dt_slow = options.dt_slow.or_else(usual * dt_), steps = steps_in(dt_slow);
    if (steps < 1) throw InputError("dt_slow", fmt::format("must be at least dt, which is {:g} ms.", dt_));
    if (!options.has_instant_current && steps > 1 && steps * dt_ * conductance >= 2) {
      throw InputError("dt_slow",
                       fmt::format(R"(resting cells would oscillate if their slow current were held )"
                                   R"(for {:.3g} ms or more. Shorten it, or let "slow_current" be )"
                                   R"("corrected".)",
                                   2 / conductance));
    }
    if (dt_slow / dt_ - steps > rounding)
      log.note(fmt::format("dt_slow is taken as {:g} ms, a whole number of steps.", steps * dt_));
    return static_cast<GlobalId>(steps);
  }

  void warn_if_coarse(Log& log) const {
    // Twice the most that Whiteley tried.
    constexpr double widest_mm = 2, longest_ms = 2;
    if (split_.empty()) return;
    if (!coarse_.is_the_fine_mesh() && !domain_.stimuli().injections().empty())
      log.warn("the coarse mesh blurs the slow currents beside a strong electrode. Check against one mesh.");
    if (!coarse_.is_the_fine_mesh() && coarse_.spacing() > widest_mm)
      log.warn(fmt::format("h_slow is {:.3g} mm, wider than a wave's front. Check against one mesh.",
                           coarse_.spacing()));
    if (dt_slow() > longest_ms)
      log.warn(fmt::format("dt_slow is {:g} ms, longer than an upstroke. Check against a shorter one.",
                           dt_slow()));
  }

  void tell_of_whole_batches(Log& log) const {
    for (const Cells::Batch& batch : cells_.batches()) {
      if (as_split(batch) != nullptr) continue;
      const std::string message = fmt::format(
          R"("{}" names no fast currents, so its cells keep every state at every node. An imported model )"
          R"(names them with the key "fast_currents".)",
          batch.type);
      split_.empty() ? log.warn(message) : log.note(message);
    }
  }

  Domain& domain_;
  CoarseMesh coarse_;
  std::vector<TwoMeshCells*> split_;
  Cells cells_;
  double dt_;
  GlobalId steps_per_refresh_;
  GlobalId steps_ = 0;
  ImplicitDiffusion diffusion_;
};

}  // namespace
}  // namespace tawara::multiscale

TAWARA_PLUGIN(tawara::multiscale::Multiscale, "multiscale",
              "Whiteley's two meshes: the fast sodium current at every node, and the rest on a coarse mesh.")
