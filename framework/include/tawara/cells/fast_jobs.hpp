#pragma once

#include "tawara/cells/cell_jobs.hpp"

namespace tawara::cell {

/// The fast parts of a batch's cells, as kernels see them.
struct FastData {
  /// The fast states; the slow current and the factors, which are both held between refreshes; and the
  /// constants that differ from cell to cell.
  StateArray own;
  const double* constants;
  const int* varying;
  int varying_count;

  /// For steps of `dt`. A row has the instant current, then the fast gates as in a StepTable, then the terms.
  Table table;
  double dt;
  bool tabulates;    // if not, only the instant current comes from the table
  bool is_implicit;  // the gates go by backward Euler before they give a current; else by Rush-Larsen, after

  /// How much of the way to its steady state a gate goes.
  KOKKOS_FUNCTION double share_in_step(double rate) const {
    return is_implicit ? dt * rate / (1 + dt * rate) : -std::expm1(-dt * rate);
  }

  /// The part of the slow current that follows each cell's own V; it may be nothing. Beyond the
  /// table it goes on in a straight line, as the inward rectifier does under an anode.
  KOKKOS_FUNCTION double instant_current(double v) const {
    const double last = table.intervals - 1e-9, unchecked = (v - table.low) * table.rows_per_unit;
    const double place = unchecked > 0 ? min(unchecked, last) : 0;
    const int index = static_cast<int>(place);
    const double* below = table.values + static_cast<std::ptrdiff_t>(index) * table.columns;
    return below[0] + (unchecked - index) * (below[table.columns] - below[0]);
  }
};

/// Moves the fast states and V over one step.
struct AdvanceFast {
  FastData fast;
  double* v;
  const double* stimulus;  // may be null
};

/// Finds what whole cells tell the fast parts around them: for each cell, the slow current and the factors.
struct SlowPartCells {
  FastData fast;
  CellData whole;
  const double* v;
  const double* stimulus;  // may be null
  double* held;
};

/// The same with what only the host needs, since nothing that names a pack may go to a device.
struct FindSlowPart : SlowPartCells {
  Pack (*pack_rates)(const Evaluation<Pack>&, const StepInPlace*);
};

struct ReadFastCurrent {
  FastData fast;
  int current;  // as the model numbers them; one past the last is the total
  const int* cells;
  const double* v;
  double* values;
};

/// A model's compiled fast part. Its kernels take a stretch of cells that begins with a whole block.
struct FastEquations {
  std::vector<int> states;
  std::vector<int> terms;
  std::vector<int> currents;
  int factors;

  void (*advance)(const AdvanceFast&, int first, int last);
  void (*find_slow_part)(const FindSlowPart&, int first, int last);
  void (*read)(const ReadFastCurrent&, int items);
};

constexpr int fast_columns(int gates, int terms) { return (2 * gates + terms + lanes) / lanes * lanes; }

}  // namespace tawara::cell
