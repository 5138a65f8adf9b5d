#include <algorithm>

#include "tawara/linear/vectors.hpp"
#include "tawara/simulation/implicit_diffusion.hpp"

#include "diffusion.hpp"

namespace tawara::automatic {
namespace {

void keep(const ConstVector& v, const Vector& kept) { Kokkos::deep_copy(kept, first_of(v, count(kept))); }

void drift_since(const Vector& kept, double dt, const ConstVector& v) {
  combine(1 / dt, first_of(v, count(kept)), -1 / dt, kept);
}

class ImplicitSteps final : public Diffusion {
 public:
  ImplicitSteps(Domain& domain, const SolverChoice& solver, double usual_dt)
      : domain_(domain), solver_(solver) {
    steps_of(usual_dt);
  }

  /// With half of the cells' change on each side, Crank-Nicolson is exactly that method with a source.
  void step(double time, double dt, const Motion& motion) override {
    const Vector& v = domain_.voltage();
    add_scaled(dt / 2, motion.rate, v);
    keep(v, motion.drift);
    Timers& timers = domain_.timers();
    const double timed_by_caller = timers.diffusion;
    steps_of(dt).step(time, dt);
    timers.diffusion = timed_by_caller;
    drift_since(motion.drift, dt, v);
    add_scaled(dt / 2, motion.rate, v);
  }

  /// Each length of step needs a matrix and a preconditioner of its own.
  int level_spacing() const override { return 2; }

  void report(Summary& summary) const override {
    summary.set({"integrator", "diffusion"}, "implicit");
    kept_[0].steps->report(summary);
  }

  void save_or_load(Archive& archive) override {
    std::vector<double> lengths;
    for (const Kept& kept : kept_) lengths.push_back(kept.dt);
    archive.shared("lengths", lengths);
    for (int k = 0; k < count(lengths); ++k) steps_of(lengths[k]).save_or_load_as(std::to_string(k), archive);
  }

 private:
  struct Kept {
    double dt;
    std::unique_ptr<ImplicitDiffusion> steps;
  };

  ImplicitDiffusion& steps_of(double dt) {
    constexpr int most_kept = 4;
    const auto found =
        std::find_if(kept_.begin(), kept_.end(), [&](const Kept& kept) { return kept.dt == dt; });
    if (found != kept_.end()) return *found->steps;
    if (count(kept_) == most_kept) kept_.pop_back();
    kept_.push_back({dt, std::make_unique<ImplicitDiffusion>(domain_, dt, solver_, 0.5)});
    return *kept_.back().steps;
  }

  Domain& domain_;
  const SolverChoice& solver_;
  std::vector<Kept> kept_;
};

}  // namespace

std::unique_ptr<Diffusion> make_implicit(Domain& domain, const SolverChoice& solver, double usual_dt) {
  return std::make_unique<ImplicitSteps>(domain, solver, usual_dt);
}

}  // namespace tawara::automatic
