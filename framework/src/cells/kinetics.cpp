#include "cells/kinetics.hpp"

#include <algorithm>

namespace tawara::cell {
namespace {

constexpr Range voltage_range{-150, 100};

}  // namespace

void rates_to_shares(const Sizes& sizes, double dt, double* row) {
  for (int g = 0; g < sizes.gates; ++g) row[2 * g + 1] = -std::expm1(-dt * row[2 * g + 1]);
}

Kinetics::Kinetics(const Equations& equations, const BatchOptions& options,
                   const std::vector<OneCell>& samples)
    : equations_(equations),
      uses_packs_(device_is_host && options.kernel == BatchOptions::Kernel::tuned),
      no_curves_(equations.sizes.curves) {
  const int intervals =
      options.kernel == BatchOptions::Kernel::tuned
          ? static_cast<int>(std::lround((voltage_range.high - voltage_range.low) / options.table_step))
          : 0;
  std::vector<Table> curves;
  for (int which = 0; which < sizes().curves; ++which) {
    curves.push_back(
        tabulate(equations.curve_range(which), intervals, 1, samples,
                 [&](double x, const double* c, double* y) { *y = equations.curve(which, x, c); }));
  }
  for (int which = 0; options.precision == Precision::mixed && which < sizes().curves; ++which) {
    const std::vector<double> values = to_host(table_values_[which]);
    const Table& curve = curves[which];
    float_curves_.push_back({float_curve_values_.emplace_back(values.begin(), values.end()).data(), curve.low,
                             curve.rows_per_unit, curve.intervals, 1});
  }
  curves_ = to_device("tawara::cell curves", curves);
  find_relaxing_states(samples[0]);
  device_relaxes_ = to_device("tawara::relaxing states", relaxes_);
  structure_ = {sizes(),
                tabulate(voltage_range, intervals, sizes().columns(), samples, equations.voltage_row),
                curves_.data(), device_relaxes_.data()};

  std::vector<int> others;
  for (int k = sizes().gates; k < sizes().states; ++k) others.push_back(k);
  others_ = to_device("tawara::implicit states", others);
  set_stiffness(std::vector<double>(sizes().states, HUGE_VAL));
}

Table Kinetics::tabulate(Range range, int intervals, int columns, const std::vector<OneCell>& samples,
                         const FillRow& fill_row) {
  const auto rows_of = [&](const OneCell& cell, int gaps) {
    std::vector<double> values(static_cast<std::size_t>(gaps + 1) * columns);
    for (int i = 0; i <= gaps && columns > 0; ++i) {
      fill_row(range.low + i * ((range.high - range.low) / gaps), cell.constants.data(),
               &values[static_cast<std::size_t>(i) * columns]);
    }
    return values;
  };
  constexpr int probes = 101;
  const std::vector<double> first = rows_of(samples[0], probes);
  for (int k = 1; k < count(samples) && intervals > 0; ++k) {
    if (std::equal(first.begin(), first.end(), rows_of(samples[k], probes).begin(), is_same)) continue;
    lost_a_table_ = true;
    intervals = 0;
  }
  // Packs read the first interval of even an empty table.
  table_values_.emplace_back(to_device("tawara::cell table", rows_of(samples[0], std::max(intervals, 1))));
  return {table_values_.back().data(), range.low, intervals / (range.high - range.low), intervals, columns};
}

std::vector<double> Kinetics::evaluation_of(const OneCell& cell, double step) const {
  const int states = sizes().states;
  std::vector<double> row(sizes().columns()), found(2 * static_cast<std::size_t>(states));
  equations_.voltage_row(cell.u.back(), cell.constants.data(), row.data());
  equations_.rates({cell.u.back(), 0, cell.u.data(), row.data() + sizes().first_term(), cell.constants.data(),
                    no_curves_.data(), step, found.data(), found.data() + states, nullptr});
  return found;
}

void Kinetics::find_relaxing_states(const OneCell& cell) {
  const std::vector<double> found = evaluation_of(cell, 0);
  for (int k = 0; k < sizes().states; ++k)
    relaxes_.push_back(found[sizes().states + k] != Evaluation<double>::no_tau ? 1 : 0);
  relaxes_.push_back(0);
}

bool Kinetics::rates_depend_on_step(const OneCell& cell) const {
  // Away from rest, since damping leaves a rate of zero as it is.
  OneCell moved = cell;
  for (double& value : moved.u) value *= 0.9;
  const std::vector<double> plain = evaluation_of(moved, 0);
  return !std::equal(plain.begin(), plain.end(), evaluation_of(moved, 1).begin(), is_same);
}

void Kinetics::keep_step_tables(int wanted) const {
  wanted_step_tables_ = std::max(wanted_step_tables_, std::min(wanted, most_tabulated_substeps));
}

std::vector<double> Kinetics::stiffness_at(const OneCell& cell) const {
  const Structure exact = exact_structure();
  std::vector<double> work(work_for_system(sizes(), 1)), u = cell.u, stiffness(sizes().states);
  using System = CellSystem<double, ScalarEquations>;
  const ScalarEquations functions(equations_);
  const System system{functions, exact, cell.constants.data(), 0, work.data()};
  system.evaluate(u.data(), system.array(0), system.array(1));
  for (int k = 0; k < sizes().states; ++k) {
    if (system.relaxes(k)) continue;
    const Linearization<System> linear{system, {&k, 1}};
    linear.differentiate(u.data(), system.array(0), system.array(1));
    stiffness[k] = -linear.column(0)[k];
  }
  return stiffness;
}

void Kinetics::set_stiffness(const std::vector<double>& stiffness) {
  std::vector<int> states;
  for (int k = 0; k < sizes().states; ++k) {
    if (relaxes_[k] == 0) states.push_back(k);
  }
  std::stable_sort(states.begin(), states.end(), [&](int a, int b) { return stiffness[a] > stiffness[b]; });
  stiffest_first_ = to_device("tawara::stiff states", states);
  stiffness_.clear();
  for (const int k : states) stiffness_.push_back(stiffness[k]);
}

Method Kinetics::method(Scheme scheme, double dt) const {
  if (scheme == Scheme::backward_euler) return {scheme, {others_.data(), count(others_)}};
  if (scheme != Scheme::generalized_rush_larsen) return {scheme, {}};
  // Forward Euler fails where rate * dt is 2, so this leaves a margin of 8 for what the trial did not meet.
  // All ordinary steps have the same stiff states, so that the error falls smoothly with the step.
  const double slowest = 0.25 / std::max(dt, 0.05);
  const auto stiff =
      std::count_if(stiffness_.begin(), stiffness_.end(), [&](double rate) { return rate > slowest; });
  return {scheme, {stiffest_first_.data(), static_cast<int>(stiff)}};
}

}  // namespace tawara::cell
