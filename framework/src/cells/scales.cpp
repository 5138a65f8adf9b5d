#include "cells/scales.hpp"

#include <algorithm>

#include "tawara/cells/stride_rule.hpp"

namespace tawara::cell {
namespace {

/// In ms. Observers interpolate between steps, so longer ones would blur what they record.
constexpr double longest_stride = 1;

/// What a passive cell is taken to have, since a neighbor may drive it so.
constexpr CellScales driven{100, 0.5};

/// One cell on the host, moved by strides of the plain equations.
class LoneCell {
 public:
  LoneCell(const Kinetics& kinetics, const OneCell& cell, const Method& method)
      : equations_(kinetics.equations()),
        structure_(kinetics.exact_structure()),
        cell_(cell),
        scheme_(method.scheme),
        implicit_(to_host(Indices(method.implicit.list, method.implicit.size))),
        work_(work_for_system(structure_.sizes, method.implicit.size)) {}

  double v() const { return cell_.u.back(); }
  double rate() const { return rate_; }
  const std::vector<double>& vector() const { return cell_.u; }

  /// The greatest share of its size by which a state other than a gate differs from that of another vector.
  double share_moved(const std::vector<double>& from, const std::vector<double>& sizes) const {
    double share = 0;
    for (int k = structure_.sizes.gates; k < structure_.sizes.states; ++k)
      share = sizes[k] > 0 ? max(share, abs(cell_.u[k] - from[k]) / sizes[k]) : share;
    return share;
  }

  /// A state that V does not feel can grow for a long time before it overflows.
  bool is_sound() const {
    return is_plausible(v()) &&
           std::all_of(cell_.u.begin(), cell_.u.end(), [](double y) { return abs(y) < 1e15; });
  }

  void stride(Stages stages, double dt, int steps, double stimulus) {
    const CellSystem<double, ScalarEquations> system{equations_, structure_, cell_.constants.data(), stimulus,
                                                     work_.data()};
    const double before = v();
    rate_ = take_stride(system, {scheme_, {implicit_.data(), count(implicit_)}}, stages, dt, steps, 0.0,
                        rate_, cell_.u.data());
    cell_.u.back() = before + dt * steps * rate_;
  }

 private:
  ScalarEquations equations_;
  Structure structure_;
  OneCell cell_;
  Scheme scheme_;
  std::vector<int> implicit_;
  std::vector<double> work_;
  double rate_ = 0;
};

/// A specimen and the pulse that starts its beat.
struct Beat {
  static constexpr double pulse = 1.25, length = 600;

  LoneCell cell;
  double amplitude;
};

/// The height and upstroke, unless there is none to be seen. Raises the sizes to those that the states reach.
CellScales shape_of(Beat beat, double dt, std::vector<double>& sizes) {
  constexpr double window = 50;
  const double rest = beat.cell.v();
  double peak = rest, steepest = 0;
  for (int step = 0; step * dt < window; ++step) {
    for (int k = 0; k < count(sizes); ++k) sizes[k] = max(sizes[k], abs(beat.cell.vector()[k]));
    const double stimulus = step * dt < Beat::pulse ? beat.amplitude : 0;
    beat.cell.stride(Stages::one, dt, 1, stimulus);
    if (!beat.cell.is_sound()) return {};
    peak = max(peak, beat.cell.v());
    steepest = max(steepest, beat.cell.rate() - stimulus);
  }
  return steepest > 0 && peak > rest ? CellScales{peak - rest, (peak - rest) / steepest} : CellScales{};
}

/// Of each state and then V, the values at even times.
using Traces = std::vector<std::vector<double>>;

/// Under the strides that the rule gives, each stretched to leave a margin. Empty if the cell blows up.
Traces traces_of(Beat beat, CellScales scales, StageRule stages, const std::vector<double>& sizes) {
  constexpr double stretch = 1.25;
  scales.longest_step = stages.longest_step;
  stages.longest_step *= stretch;
  const StepLimits limits(scales, StepLimits::usual_tolerance);
  const StrideRule rule(limits, limits.front);
  const Strides strides{stretch * limits.front};
  const auto units_in = [&](double time) { return std::llround(time / strides.unit); };
  Traces traces(beat.cell.vector().size());
  std::vector<double> start;
  float bend = 0, pace = 0;
  int level = rule.finest();
  for (GlobalId units = 0; units < units_in(Beat::length);) {
    const bool is_sampled = units % units_in(stretch * longest_stride) == 0;
    for (int k = 0; is_sampled && k < count(traces); ++k) traces[k].push_back(beat.cell.vector()[k]);
    const double stimulus = units < units_in(Beat::pulse) ? beat.amplitude : 0, before = beat.cell.rate();
    level = std::min(
        {rule(static_cast<float>(before), bend, pace), level + 1, stimulus != 0 ? 0 : aligned_level(units)});
    start = beat.cell.vector();
    const double dt = strides.length(level);
    beat.cell.stride(stages.of(dt, Strides::steps(level)), dt, Strides::steps(level), stimulus);
    if (!beat.cell.is_sound()) return {};
    bend = static_cast<float>((beat.cell.rate() - before) / strides.span(level));
    pace = static_cast<float>(beat.cell.share_moved(start, sizes) / strides.span(level));
    units += 1 << std::max(level, 0);
  }
  return traces;
}

/// In samples, when V first falls to a level after its peak; 0 if it never does.
double time_of_fall(const std::vector<double>& v, double level) {
  const auto peak = std::max_element(v.begin(), v.end());
  const auto below = std::find_if(peak, v.end(), [&](double each) { return each < level; });
  if (below == peak || below == v.end()) return 0;
  return static_cast<double>(below - v.begin()) - (level - *below) / (below[-1] - *below);
}

/// Where a beat ends in a long tail, an error that is small in V is large in time.
bool repolarizes_alike(const std::vector<double>& got, const std::vector<double>& wanted) {
  const double level = 0.9 * wanted.front() + 0.1 * *std::max_element(wanted.begin(), wanted.end());
  const double time = time_of_fall(wanted, level);
  constexpr double least_samples = 0.1;
  return time == 0 || abs(time_of_fall(got, level) - time) <=
                          max(0.75 * StepLimits::usual_tolerance * time, least_samples);
}

/// In V, and less closely in the states that are not gates, since theirs is an error of first order.
bool follows(const Traces& got, const Traces& wanted, int gates, double height) {
  if (got.empty() || !traces_agree(got.back(), wanted.back(), 0.01 * height)) return false;
  if (!repolarizes_alike(got.back(), wanted.back())) return false;
  for (int k = gates; k + 1 < count(got); ++k) {
    const auto [low, high] = std::minmax_element(wanted[k].begin(), wanted[k].end());
    if (!traces_agree(got[k], wanted[k], 0.04 * max(-*low, *high))) return false;
  }
  return true;
}

/// The longest stride at which a beat follows one of short steps, by the first of the choices that does. To
/// survive is not enough, since an unstable state may only ring.
StageRule longest_stride_of(const Beat& beat, CellScales scales, const std::vector<double>& sizes, int gates,
                            double surely_stable, const std::vector<Stages>& choices, Stages of_others) {
  scales.longest_step = longest_stride;
  const StepLimits limits(scales, StepLimits::usual_tolerance);
  const StageRule shortest{std::min(limits.front / 2, 2 * surely_stable), of_others, of_others};
  const Traces wanted = traces_of(beat, scales, shortest, sizes);
  if (wanted.empty()) return {surely_stable, Stages::one, of_others};
  for (StageRule rule{limits.longest, Stages::one, of_others}; rule.longest_step > shortest.longest_step;
       rule.longest_step /= 2) {
    for (const Stages stages : choices) {
      rule.of_longest = stages;
      if (follows(traces_of(beat, scales, rule, sizes), wanted, gates, scales.height)) return rule;
    }
  }
  return shortest;
}

bool is_stricter(const StageRule& a, const StageRule& b) {
  return a.longest_step != b.longest_step ? a.longest_step < b.longest_step : a.of_longest > b.of_longest;
}

}  // namespace

Striding prepare_strides(const Kinetics& kinetics, const std::vector<OneCell>& specimens, Stepping fine) {
  const Method method = kinetics.method(fine.scheme, longest_stride);
  constexpr double passive_charge = 30;
  const bool is_first_order = fine.scheme == Scheme::forward_euler || fine.scheme == Scheme::backward_euler;
  CellScales all{0, 0, longest_stride, is_first_order ? 1 : 2};
  // Damped rates are of first order whatever the scheme, and the midpoint rule would stall their states.
  const bool finds_middle = method.is_rush_larsen() && !kinetics.rates_depend_on_step(specimens.front());
  std::vector<Stages> choices{Stages::one};
  if (finds_middle) choices.push_back(Stages::midpoint);
  if (method.is_rush_larsen()) choices.push_back(Stages::halves);
  StageRule stages{longest_stride, Stages::one, finds_middle ? Stages::midpoint : Stages::one};
  std::vector<double> sizes(kinetics.sizes().states);
  for (const OneCell& specimen : specimens) {
    const auto excitation = excite(kinetics, specimen, fine, fine.whole_steps(Beat::pulse));
    const double charge = excitation ? 1.2 * excitation->threshold : passive_charge;
    const Beat beat{LoneCell(kinetics, specimen, method), charge / Beat::pulse};
    const CellScales shape = shape_of(beat, fine.dt, sizes), own = excitation ? shape : CellScales{};
    CellScales tried = own.height > 0 ? own : driven;
    tried.order = all.order;
    const StageRule found =
        longest_stride_of(beat, tried, sizes, kinetics.sizes().gates, fine.dt, choices, stages.of_others);
    if (is_stricter(found, stages)) stages = found;
    all = strictest(all, {own.height, own.upstroke, found.longest_step, all.order});
  }
  for (double& size : sizes) size = size > 0 ? 1 / size : 0;
  return {all, method, stages, to_device("tawara::inverse sizes", sizes)};
}

}  // namespace tawara::cell
