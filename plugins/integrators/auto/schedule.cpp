#include "schedule.hpp"

namespace tawara::automatic {
namespace {

using namespace singles;

/// Sums one count and keeps the greatest of another, in a plain reduction.
struct Tally {
  GlobalId steps;
  int fineness;  // how far the lowest level is below the highest

  KOKKOS_FUNCTION Tally(GlobalId step_count = 0, int finest = 0) : steps(step_count), fineness(finest) {}

  KOKKOS_FUNCTION void operator+=(const Tally& other) {
    steps += other.steps;
    fineness = greater(fineness, other.fineness);
  }

  // Kokkos 3 joins through volatile references.
  KOKKOS_FUNCTION void operator+=(const volatile Tally& other) volatile {
    steps = steps + other.steps;
    fineness = greater(fineness, other.fineness);
  }
};

struct Plan {
  /// A host thread takes a block of sites, a register at a time.
  using Widest = std::conditional_t<device_is_host, Singles, float>;
  static constexpr int block = device_is_host ? 512 : 1;

  StrideRule rule;
  float unit, elapsed, surprise;
  int alignment, sites;
  const double *v, *rate, *drift, *stimulus;
  const float* pace;
  float *length, *left, *start_v, *older_rate;
  Strides::Level* levels;

  KOKKOS_FUNCTION void operator()(int item, Tally& tally) const {
    const Plan local = *this;  // which the compiler knows that no store changes
    const int first = item * block, last = lesser(first + block, sites);
    const int tail = last - (last - first) % width<Widest>;
    tally += local.plan<Widest>(first, tail);
    tally += local.plan<float>(tail, last);
  }

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION Tally plan(int first, int last) const {
    IntegerOf<Real> steps{}, lowest = steps + Strides::highest_level;
    for (int i = first; i < last; i += width<Real>) lowest = lesser(lowest, decide<Real>(i, steps));
    std::int32_t each_steps[width<Real>], each_lowest[width<Real>];
    store(steps, each_steps);
    store(lowest, each_lowest);
    Tally tally;
    for (int k = 0; k < width<Real>; ++k)
      tally += Tally{each_steps[k], Strides::highest_level - each_lowest[k]};
    return tally;
  }

  /// Returns the level that the cell wants.
  template <class Real, class Integer>
  KOKKOS_FORCEINLINE_FUNCTION Integer decide(int i, Integer& steps) const {
    const Integer zero{};
    const Real now = load<Real>(v + i), from = load<Real>(start_v + i), last_length = load<Real>(length + i);
    const Real applied = stimulus != nullptr ? load<Real>(stimulus + i) : Real{};
    const Real remaining = load<Real>(left + i) - elapsed;
    const Integer last_level = floor_log2(last_length * (1.001F / unit));
    const auto ended = remaining < 0.5F * unit;
    const auto starts = ended | (size_of(now - from) > surprise) | (applied != 0);
    if (!any_of(starts)) {
      store(remaining, left + i);
      store(zero + Strides::idle, levels + i);
      return last_level;
    }

    const Real own = load<Real>(rate + i), older = load<Real>(older_rate + i);
    const Real per_span = 1 / greater(last_length, unit);
    const Real slope = greater(greater(size_of(own + load<Real>(drift + i)), size_of(now - from) * per_span),
                               size_of(applied));
    const Integer by_rule = rule(slope, (own - older) * per_span, load<Real>(pace + i));
    const Integer most = ended & (applied == 0) ? greater(last_level, -1) + 1 : zero;
    const Integer wanted = starts ? lesser(by_rule, most) : last_level;
    const Integer level = lesser(wanted, alignment);
    const Real next = unit * power_of_two(level);

    steps += starts ? (zero + 1) << greater(-level, 0) : zero;
    store(starts ? level : zero + Strides::idle, levels + i);
    // A stride that is cut short leaves the cell's states ahead, by less than the longest step.
    store(starts ? (ended ? remaining : Real{}) + greater(next, unit) : remaining, left + i);
    store(starts ? next : last_length, length + i);
    store(starts ? now : from, start_v + i);
    store(starts ? own : older, older_rate + i);
    return wanted;
  }
};

}  // namespace

Schedule::Schedule(const StepLimits& limits, const std::vector<GlobalId>& ids, const ConstVector& v)
    : limits_(limits),
      ids_(ids),
      levels_("auto::levels", ids.size()),
      length_("auto::length", ids.size()),
      left_("auto::time left", ids.size()),
      start_v_("auto::starting v", ids.size()),
      older_rate_("auto::older rate", ids.size()) {
  // Nothing is known of how the cells start, so their first stride is among the finest.
  Kokkos::deep_copy(length_, static_cast<float>(limits.front));
  Kokkos::deep_copy(older_rate_, 1e20F);
  const std::vector<double> initial = to_host(first_of(v, count(ids)));
  copy_to_device(std::vector<float>(initial.begin(), initial.end()), start_v_);
}

Schedule::Demand Schedule::plan(const Now& now, const ConstVector& v, const Motion& motion,
                                const ConstVector& stimulus) {
  now_ = now;
  const Plan plan{StrideRule(limits_, now.unit),
                  static_cast<float>(now.unit),
                  static_cast<float>(now.elapsed),
                  static_cast<float>(2 * limits_.change),
                  now.alignment,
                  count(ids_),
                  v.data(),
                  motion.rate.data(),
                  motion.drift.data(),
                  count(stimulus) > 0 ? stimulus.data() : nullptr,
                  motion.pace.data(),
                  length_.data(),
                  left_.data(),
                  start_v_.data(),
                  older_rate_.data(),
                  levels_.data()};
  const auto tally = sum_over<Tally>("auto::plan", (plan.sites + Plan::block - 1) / Plan::block, plan);
  return {Strides::highest_level - tally.fineness, tally.steps};
}

void Schedule::save_or_load(Archive& archive) {
  save_or_load_floats(archive, "length", ids_, length_);
  save_or_load_floats(archive, "left", ids_, left_);
  save_or_load_floats(archive, "start_v", ids_, start_v_);
  save_or_load_floats(archive, "older_rate", ids_, older_rate_);
}

void save_or_load_floats(Archive& archive, const std::string& name, const std::vector<GlobalId>& ids,
                         const Array<float>& array) {
  const std::vector<float> singles = to_host(array);
  std::vector<double> values(singles.begin(), singles.end());
  archive.distributed(name, ids, values);
  copy_to_device(std::vector<float>(values.begin(), values.end()), array);
}

}  // namespace tawara::automatic
