#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <tuple>

#include "tawara/cells/batch.hpp"
#include "tawara/cells/cell_jobs.hpp"

#include "cells/one_cell.hpp"

namespace tawara::cell {

/// The voltage table for Rush-Larsen steps of one length, on the host. In place of each gate's rate it has
/// the share of the way to the steady state that the gate goes in a step.
template <class P>
struct StepTableOf {
  double dt;
  std::vector<P> storage;
  TableOf<P> table;
};

/// Changes a voltage row to one of a StepTable.
void rates_to_shares(const Sizes& sizes, double dt, double* row);

/// What the schemes call for one cell on the host. nvcc would refuse them the Equations, which name packs.
struct ScalarEquations {
  decltype(Equations::voltage_row) voltage_row;
  decltype(Equations::rates) rates;

  explicit ScalarEquations(const Equations& all) : voltage_row(all.voltage_row), rates(all.rates) {}
};

/// A model's equations with their tables, for all the cells of one definition.
class Kinetics {
 public:
  /// Cells with more substeps than this share the plain voltage table.
  static constexpr int most_tabulated_substeps = 64;

  /// What differs among the samples is not tabulated.
  Kinetics(const Equations& equations, const BatchOptions& options, const std::vector<OneCell>& samples);

  const Equations& equations() const { return equations_; }
  const Sizes& sizes() const { return equations_.sizes; }
  const Structure& structure() const { return structure_; }

  /// For the host, and with no tables.
  Structure exact_structure() const { return {sizes(), {}, no_curves_.data(), relaxes_.data()}; }

  bool uses_packs() const { return uses_packs_; }
  bool has_voltage_table() const { return structure_.voltage.intervals > 0; }

  /// Whether a table had to be given up, because a constant that it is made from varies.
  bool lost_a_table() const { return lost_a_table_; }

  /// Made when first asked for, by any thread.
  template <class P>
  std::shared_ptr<const StepTableOf<P>> step_table(double dt) const;

  /// On the host, if the options ask for mixed precision.
  const FloatTable* float_curves() const { return float_curves_.data(); }

  /// Keeps at least this many step tables, besides a few for other steps.
  void keep_step_tables(int wanted) const;

  /// For each state that is given by its rate, how fast it would return after a nudge, in 1/ms.
  std::vector<double> stiffness_at(const OneCell& cell) const;

  /// Whether the model's rates depend on the step, as they do if it damps stiff states itself.
  bool rates_depend_on_step(const OneCell& cell) const;

  /// Until this is called, the generalized Rush-Larsen scheme takes every such state as stiff.
  void set_stiffness(const std::vector<double>& stiffness);

  Method method(Scheme scheme, double dt) const;

 private:
  using FillRow = std::function<void(double x, const double* constants, double* row)>;

  Table tabulate(Range range, int intervals, int columns, const std::vector<OneCell>& samples,
                 const FillRow& fill_row);
  void find_relaxing_states(const OneCell& cell);

  /// The values and then the time constants that the plain equations give.
  std::vector<double> evaluation_of(const OneCell& cell, double step) const;

  Equations equations_;
  bool uses_packs_;
  bool lost_a_table_ = false;
  std::vector<Table> no_curves_;
  std::vector<int> relaxes_;
  std::vector<double> stiffness_;  // in the order of `stiffest_first_`

  // On the device.
  std::vector<ConstVector> table_values_;
  Array<const Table> curves_;
  Indices device_relaxes_;
  Indices others_;
  Indices stiffest_first_;
  Structure structure_{};

  std::vector<std::vector<float>> float_curve_values_;
  std::vector<FloatTable> float_curves_;

  template <class P>
  using StepTables = std::list<std::shared_ptr<const StepTableOf<P>>>;  // the latest used first

  mutable std::mutex mutex_;
  // nvcc refuses containers of packs, which a device has no use for.
  mutable std::conditional_t<device_is_host, std::tuple<StepTables<Pack>, StepTables<FloatPack>>,
                             std::tuple<>>
      step_tables_;
  mutable int wanted_step_tables_ = 0;
};

}  // namespace tawara::cell
