#include <cmath>

#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/support/hash.hpp"

#include "diffusion.hpp"
#include "held_voltage.hpp"

namespace tawara::automatic {
namespace {

/// The fewest that are stable at a product of step and decay rate.
double stages_for(double stiffness) {
  const double needed = stiffness / stable_stiffness;
  // s stages of Runge-Kutta-Legendre reach (s^2 + s - 2) / 2.
  return needed <= 1 ? 1 : std::ceil((std::sqrt(9 + 8 * needed) - 1) / 2);
}

/// The true rate costs an iteration, so the bound serves if it is low enough.
double decay_for(Operator& spatial, double dt) {
  return stages_for(dt * spatial.decay_bound()) > 1 ? spatial.fastest_decay() : spatial.decay_bound();
}

/// Where the motion takes V in a time.
void carry(double time, const Motion& motion, const ConstVector& v, const Vector& result) {
  const double *from = v.data(), *rate = motion.rate.data(), *drift = motion.drift.data();
  double* to = result.data();
  for_each(
      "auto::carry", count(motion.rate),
      KOKKOS_LAMBDA(int i) { to[i] = from[i] + time * (drift[i] + rate[i]); });
}

/// Stage j of s of the second-order method of Meyer, Balsara and Aslam 2014.
struct Stage {
  Stage(int j, int s, double step) : dt(step) {
    const auto b = [](double k) { return k < 2 ? 1.0 / 3 : (k * k + k - 2) / (2 * k * (k + 1)); };
    of_last = (2.0 * j - 1) / j * b(j) / b(j - 1);
    of_older = (1.0 - j) / j * b(j) / b(j - 2);
    of_last_slope = of_last * 4 / (1.0 * s * s + s - 2) * dt;
    of_first_slope = (b(j - 1) - 1) * of_last_slope;
  }

  KOKKOS_FORCEINLINE_FUNCTION double change(int i) const {
    return of_last * (last[i] - v[i]) + of_older * (older[i] - v[i]) +
           of_last_slope * (last_drift[i] + rate[i]) + of_first_slope * (drift[i] + rate[i]);
  }

  double dt, of_last, of_older, of_last_slope, of_first_slope;
  const double *last = nullptr, *older = nullptr, *last_drift = nullptr, *rate = nullptr;
  double *v = nullptr, *drift = nullptr;
};

void take_stage(const Stage& stage, int sites, double* to) {
  for_each(
      "auto::stage", sites, KOKKOS_LAMBDA(int i) { to[i] = stage.v[i] + stage.change(i); });
}

void take_last_stage(const Stage& stage, int sites) {
  const double per_ms = 1 / stage.dt;
  for_each(
      "auto::last stage", sites, KOKKOS_LAMBDA(int i) {
        const double change = stage.change(i);
        stage.drift[i] = change * per_ms - stage.rate[i];
        stage.v[i] += change;
      });
}

class ExplicitSteps final : public Diffusion {
 public:
  ExplicitSteps(Domain& domain, const Schedule& schedule)
      : operator_(domain.spatial_operator()),
        v_(domain.voltage()),
        holds_a_potential_(domain.settings().spatial_operator.offers(feature::extracellular_space)),
        decay_(decay_for(operator_, schedule.limits().front)),
        held_(domain, schedule),
        last_("auto::stage", v_.size()),
        older_("auto::older stage", v_.size()),
        last_drift_("auto::drift of a stage", domain.sites().nodes.size()) {}

  void step(double time, double dt, const Motion& motion) override {
    const int stages = static_cast<int>(stages_for(dt * decay_));
    evaluations_ += stages;
    if (stages == 1 && held_.pays()) {
      held_.find_drift(dt, motion);
      return carry(dt, motion, v_, v_);
    }
    held_.drop();
    // What the operator holds through the step is of second order if it is found for the middle.
    const bool needs_middle = stages == 1 || holds_a_potential_;
    if (needs_middle) carry(dt / 2, motion, v_, last_);
    operator_.begin_diffusion(time, time + dt, needs_middle ? last_ : v_, true);
    if (stages > 1) return take_stages(time, dt, stages, motion);
    // The midpoint rule, with the last step's drift in place of a first stage.
    operator_.diffusion_rate(time + dt / 2, last_, motion.drift);
    carry(dt, motion, v_, v_);
  }

  void report(Summary& summary) const override {
    summary.set({"integrator", "diffusion"}, "explicit");
    summary.set({"integrator", "diffusion_products"}, held_.pays() ? "incremental" : "whole");
    summary.set({"integrator", "diffusion_stages"}, evaluations_);
  }

  void save_or_load(Archive& archive) override {
    // Where the second number is missing, nothing is held.
    std::vector<double> numbers{static_cast<double>(evaluations_), held_.holds() ? 1.0 : 0.0};
    archive.shared("evaluations", numbers);
    numbers.resize(2);
    evaluations_ = static_cast<GlobalId>(numbers[0]);
    if (numbers[1] != 0) {
      held_.save_or_load_as("held", archive);
    } else {
      held_.drop();
    }
  }

 private:
  void take_stages(double time, double dt, int stages, const Motion& motion) {
    const double reach = 4 / (1.0 * stages * stages + stages - 2);
    operator_.diffusion_rate(time, v_, motion.drift);
    carry(reach / 3 * dt, motion, v_, last_);
    for (int j = 2; j <= stages; ++j) {
      const double share = j == 2 ? reach / 3 : reach * (1.0 * j * j - j - 2) / 4;
      operator_.diffusion_rate(time + share * dt, last_, last_drift_);
      Stage stage(j, stages, dt);
      stage.last = last_.data();
      stage.older = j == 2 ? v_.data() : older_.data();
      stage.last_drift = last_drift_.data();
      stage.rate = motion.rate.data();
      stage.v = v_.data();
      stage.drift = motion.drift.data();
      if (j == stages) return take_last_stage(stage, count(last_drift_));
      take_stage(stage, count(last_drift_), older_.data());
      std::swap(last_, older_);
    }
  }

  Operator& operator_;
  Vector v_;
  bool holds_a_potential_;
  double decay_;
  HeldVoltage held_;
  Vector last_;
  Vector older_;
  Vector last_drift_;
  GlobalId evaluations_ = 0;
};

/// The mean of the decay rates, from how fast a pattern of random signs fades.
double mean_decay(Domain& domain) {
  const Comm& comm = domain.mesh().comm();
  std::vector<double> signs;
  for (const GlobalId id : domain.sites().ids) signs.push_back(random_fraction(0, id) < 0.5 ? -1 : 1);
  const Vector pattern("auto::pattern", domain.voltage().size()),
      rate("auto::rate of a pattern", signs.size());
  copy_to_device(signs, pattern);
  domain.spatial_operator().diffusion_rate(0, pattern, rate);
  return std::abs(dot(rate, pattern, comm)) / comm.sum(count(signs));
}

}  // namespace

std::unique_ptr<Diffusion> make_explicit(Domain& domain, const Schedule& schedule) {
  return std::make_unique<ExplicitSteps>(domain, schedule);
}

bool is_finely_meshed(Domain& domain, double dt) {
  // An operator that gives no explicit form is taken to be too stiff for one.
  if (!domain.settings().spatial_operator.offers(feature::explicit_diffusion)) return true;
  constexpr double stiffness = 4;
  Operator& spatial = domain.spatial_operator();
  return !spatial.rate_needs_solve() && dt * spatial.decay_bound() > 2 * stiffness &&
         dt * mean_decay(domain) > stiffness;
}

bool is_explicit_cheaper(Domain& domain, double dt) {
  if (domain.spatial_operator().rate_needs_solve()) return false;
  // The stages follow the worst element of the mesh, and the iterations of a preconditioned solver the
  // typical one. The costs are in stages.
  constexpr double set_up = 4, iterations = 10, most_stages = 1000;
  const double stages = stages_for(dt * decay_for(domain.spatial_operator(), dt));
  if (stages <= set_up + iterations) return true;
  return stages <= std::min(most_stages, set_up + iterations * std::sqrt(1 + dt * mean_decay(domain)));
}

}  // namespace tawara::automatic
