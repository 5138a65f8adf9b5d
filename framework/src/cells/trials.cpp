#include "cells/trials.hpp"

#include "cells/scales.hpp"

namespace tawara::cell {
namespace {

double up_to_two_digits(double x) {
  const double scale = std::pow(10.0, 1 - std::floor(std::log10(x)));
  return std::ceil(x * scale) / scale;
}

}  // namespace

Trials::Trials(Kinetics& kinetics, std::vector<OneCell> specimens, double default_step)
    : kinetics_(kinetics), specimens_(std::move(specimens)), default_step_(default_step) {}

bool Trials::survives(Stepping stepping, const Watch& watch) const {
  return std::all_of(specimens_.begin(), specimens_.end(),
                     [&](const OneCell& cell) { return survives(cell, stepping, watch); });
}

bool Trials::survives(const OneCell& cell, Stepping stepping, const Watch& watch) const {
  // A passive cell is taken about as far as an excited neighbor would take it.
  constexpr double passive_charge = 30, beat = 600, upstroke = 10;
  const double pulse = stepping.whole_steps(1);
  const std::optional<Excitation> excitation = excite(kinetics_, cell, stepping, pulse);

  // Near the limit, survival depends on where the steps fall in the upstroke; and a tissue has every case.
  constexpr int copies = 8;
  std::vector<double> amplitudes;
  for (int k = 0; k < copies; ++k) {
    amplitudes.push_back((1 + 0.1 * k) * (excitation ? excitation->threshold : passive_charge) / pulse);
  }
  Bench bench(kinetics_, std::vector<OneCell>(copies, cell), stepping);
  const auto all_are_sound = [&] {
    const std::vector<double> v = bench.voltages();
    return std::all_of(v.begin(), v.end(), is_plausible);
  };
  bench.run(pulse, amplitudes);
  double time = 0;
  while (time < beat && all_are_sound()) {
    if (watch) watch({cell.constants, bench.vectors().back()});
    const double interval = stepping.whole_steps(time < upstroke ? 0.1 : 2);
    bench.run(interval);
    time += interval;
  }
  // A state that V does not feel can grow for a long time before it overflows.
  const std::vector<double> last = bench.vectors().back();
  return all_are_sound() && std::all_of(last.begin(), last.end(), [](double x) { return abs(x) < 1e15; });
}

void Trials::prepare(Scheme scheme) {
  if (scheme != Scheme::generalized_rush_larsen || knows_stiffness_) return;
  knows_stiffness_ = true;
  std::vector<double> greatest(kinetics_.sizes().states);
  const auto watch = [&](const OneCell& cell) {
    const std::vector<double> stiffness = kinetics_.stiffness_at(cell);
    for (int k = 0; k < count(greatest); ++k) greatest[k] = max(greatest[k], stiffness[k]);
  };
  // A chain's rates grow steeply with V, which a stimulus or a shock takes beyond the range of a beat.
  for (OneCell cell : specimens_) {
    for (const double v : {-150.0, 100.0}) {
      cell.u.back() = v;
      watch(cell);
    }
  }
  if (survives({scheme, 4 * default_step_}, watch) || survives({scheme, default_step_}, watch)) {
    kinetics_.set_stiffness(greatest);
  }
}

bool Trials::bears_mixed_precision(Scheme scheme) {
  constexpr double passive_charge = 30, beat = 600, interval = 2;
  const Stepping stepping{scheme, stable_step(default_step_, scheme)};
  const double pulse = stepping.whole_steps(1);
  return std::all_of(specimens_.begin(), specimens_.end(), [&](const OneCell& cell) {
    const auto excitation = excite(kinetics_, cell, stepping, pulse);
    const auto trace_in = [&](Precision precision) {
      Bench bench(kinetics_, {cell}, stepping, precision);
      bench.run(pulse, {(excitation ? 1.5 * excitation->threshold : passive_charge) / pulse});
      std::vector<double> trace;
      for (int sample = 0; sample * interval < beat; ++sample) {
        trace.push_back(bench.voltages()[0]);
        bench.run(stepping.whole_steps(interval));
      }
      return trace;
    };
    const std::vector<double> wanted = trace_in(Precision::full);
    const auto [low, high] = std::minmax_element(wanted.begin(), wanted.end());
    // A cell that blows up anyway says nothing about its precision.
    return !is_plausible(wanted.back()) ||
           traces_agree(trace_in(Precision::mixed), wanted, 0.002 * (*high - *low));
  });
}

const Striding& Trials::striding(Scheme scheme) {
  if (!striding_)
    striding_ = prepare_strides(kinetics_, specimens_, {scheme, stable_step(default_step_, scheme)});
  return *striding_;
}

double Trials::stable_step(double wanted, Scheme scheme) {
  prepare(scheme);
  const auto works = [&](double dt) { return survives({scheme, dt}); };

  // A step far beyond the first that fails may work by luck, so those on the way to it must work too.
  const auto works_on_the_way = [&] {
    double dt = wanted;
    while (works(dt)) {
      dt /= 1.25;
      if (dt <= 10 * default_step_) return true;
    }
    return false;
  };
  // Short steps are slow to try, and need no trial if the default or a step below it vouches for them.
  if (wanted > default_step_ && works_on_the_way()) return wanted;
  double good = default_step_;
  while (!works(good)) {
    good /= 2;
    // The step is not what is wrong with such a cell.
    if (good < default_step_ / 128) return wanted;
  }
  if (good >= wanted || (wanted < default_step_ && works(wanted))) return wanted;

  // The user will type the limit as it is shown, so only such steps are tried.
  double bad = wanted;
  for (const double ratio : {1.5, 1.1, 1.01}) {
    while (up_to_two_digits(good * ratio) < bad) {
      const double next = up_to_two_digits(good * ratio);
      (works(next) ? good : bad) = next;
    }
  }
  return good;
}

}  // namespace tawara::cell
