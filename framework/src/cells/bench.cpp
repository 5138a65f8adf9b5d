#include "cells/bench.hpp"

#include <algorithm>

namespace tawara::cell {

Bench::Bench(const Kinetics& kinetics, const std::vector<OneCell>& cells, Stepping stepping,
             Precision precision)
    : cells_(
          kinetics, count(cells), cells.at(0), [&](int cell) { return cells[cell]; }, precision),
      stepping_(stepping),
      v_("tawara::bench v", cells.size()) {
  std::vector<double> v;
  for (const OneCell& cell : cells) v.push_back(cell.u.back());
  copy_to_device(v, v_);
}

void Bench::run(double duration, const std::vector<double>& stimulus) {
  constexpr double most_steps = 1e9;
  const double steps = std::clamp(std::ceil(duration / stepping_.dt - 1e-6), 1.0, most_steps);
  cells_.advance({duration, static_cast<int>(steps), stepping_.scheme}, v_,
                 stimulus.empty() ? Vector() : to_device("tawara::bench stimulus", stimulus));
}

std::vector<std::vector<double>> Bench::vectors() const {
  std::vector<std::vector<double>> all = cells_.states();
  const std::vector<double> v = voltages();
  for (int cell = 0; cell < count(all); ++cell) all[cell].push_back(v[cell]);
  return all;
}

bool traces_agree(const std::vector<double>& first, const std::vector<double>& second, double within) {
  if (first.empty() || first.size() != second.size()) return false;
  for (int k = 1; k + 1 < count(first); ++k) {
    const auto [low, high] = std::minmax({second[k - 1], second[k], second[k + 1]});
    if (!(first[k] >= low - within && first[k] <= high + within)) return false;
  }
  return true;
}

std::optional<Excitation> excite(const Kinetics& kinetics, const OneCell& cell, Stepping stepping,
                                 double duration) {
  // The charges reach down to what suits a model without dimensions. The first cell gets none.
  constexpr int rungs = 32;
  constexpr double strongest = 120, ratio = 1.4, window = 50;
  std::vector<double> amplitudes(rungs), heights(rungs);
  for (int k = 1; k < rungs; ++k) amplitudes[k] = strongest / duration * std::pow(ratio, k + 1 - rungs);

  Bench bench(kinetics, std::vector<OneCell>(rungs, cell), stepping);
  bench.run(duration, amplitudes);
  const double interval = stepping.whole_steps(0.5);
  for (int sample = 0; sample * interval < window; ++sample) {
    bench.run(interval);
    const std::vector<double> v = bench.voltages();
    for (int k = 0; k < rungs; ++k) heights[k] = is_plausible(v[k]) ? max(heights[k], v[k] - v[0]) : HUGE_VAL;
    if (!is_plausible(v[0])) break;
  }
  // An excited cell rises by well more than the pulse gave it.
  const auto is_excited = [&](int k) { return heights[k] > 1.5 * amplitudes[k] * duration; };
  double height = 0;
  for (int k = 1; k < rungs; ++k) {
    if (is_excited(k) && std::isfinite(heights[k])) height = max(height, heights[k]);
  }
  // A pacemaker also magnifies the least nudge, without firing.
  for (int k = 1; k < rungs; ++k) {
    if (is_excited(k) && heights[k] >= height / 2) return Excitation{amplitudes[k] * duration, height};
  }
  return std::nullopt;
}

}  // namespace tawara::cell
