#pragma once

#include "tawara/cells/state_array.hpp"
#include "tawara/cells/steps.hpp"
#include "tawara/cells/strides.hpp"

namespace tawara::cell {

/// The cells of a batch, as kernels see them.
struct CellData {
  Structure structure;
  StateArray own;  // the states, and then the constants that differ from cell to cell
  const double* constants;
  const int* varying;  // which constants those are
  int varying_count;

  // In mixed precision the gates are not in `own` but here, in blocks twice as wide.
  static constexpr int single_block = 2 * StateArray::block_cells;
  bool is_mixed = false;
  float* gates = nullptr;

  KOKKOS_FUNCTION int rows() const { return structure.sizes.states + varying_count; }
  KOKKOS_FUNCTION int single_rows() const { return is_mixed ? structure.sizes.gates : 0; }

  KOKKOS_FORCEINLINE_FUNCTION std::size_t gate_place(int cell, int gate) const {
    return (static_cast<std::size_t>(cell / single_block) * single_rows() + gate) * single_block +
           cell % single_block;
  }

  /// A state, or one of the cell's own constants.
  KOKKOS_FORCEINLINE_FUNCTION double number(int cell, int row) const {
    return row < single_rows() ? gates[gate_place(cell, row)] : own(cell, row - single_rows());
  }

  KOKKOS_FORCEINLINE_FUNCTION void set(int cell, int row, double value) const {
    if (row < single_rows()) {
      gates[gate_place(cell, row)] = static_cast<float>(value);
    } else {
      own(cell, row - single_rows()) = value;
    }
  }

  /// Puts a cell's vector at the start of `work`, and gives the system that moves it.
  template <class Functions>
  KOKKOS_FUNCTION CellSystem<double, Functions> load(const Functions& functions, int cell, double v,
                                                     double stimulus, double* work) const {
    const Sizes& sizes = structure.sizes;
    for (int k = 0; k < sizes.states; ++k) work[k] = number(cell, k);
    work[sizes.states] = v;
    double* c = work + sizes.states + 1;
    if (varying_count > 0) {
      for (int k = 0; k < sizes.constants(); ++k) c[k] = constants[k];
      for (int k = 0; k < varying_count; ++k) c[varying[k]] = number(cell, sizes.states + k);
    }
    return {functions, structure, varying_count > 0 ? c : constants, stimulus, c + sizes.constants()};
  }
};

/// The length of the `work` that the jobs below need.
constexpr int work_for_cell(const Sizes& sizes, int implicit_states) {
  return sizes.currents + sizes.states + 1 + sizes.constants() + work_for_system(sizes, implicit_states);
}

struct AdvanceCells {
  CellData data;
  Method method;
  double dt;
  int substeps;
  const int* substeps_by_cell;  // may be null
  double* v;
  const double* stimulus;            // may be null
  Strides strides{};                 // if it has levels, it stands for all from `dt` on
  const double* per_size = nullptr;  // for strides: the reciprocal of each state's usual size
  StageRule stages{};

  template <class Functions>
  KOKKOS_FUNCTION void operator()(const Functions& functions, int cell, double* work) const {
    if (strides.levels != nullptr) return stride(functions, cell, work);
    const auto system = data.load(functions, cell, v[cell], stimulus != nullptr ? stimulus[cell] : 0, work);
    const int steps = substeps_by_cell != nullptr ? substeps_by_cell[cell] : substeps;
    take_steps(system, method, dt / steps, steps, work);
    for (int k = 0; k < system.voltage(); ++k) data.set(cell, k, work[k]);
    v[cell] = work[system.voltage()];
  }

  template <class Functions>
  KOKKOS_FUNCTION void stride(const Functions& functions, int cell, double* work) const {
    const int site = strides.site(cell), level = strides.levels[site];  // NOLINT(bugprone-signed-char-misuse)
    if (level == Strides::idle) return;
    const double applied = strides.stimulus != nullptr ? strides.stimulus[site] : 0;
    const auto system = data.load(functions, cell, strides.v[site], applied, work);
    const double length = strides.length(level);
    const int steps = Strides::steps(level);
    strides.rate[site] = take_stride(system, method, stages.of(length, steps), length, steps,
                                     strides.drift[site], strides.rate[site], work);
    double share = 0;
    for (int k = system.gates(); k < system.voltage(); ++k)
      share = max(share, abs(work[k] - data.number(cell, k)) * per_size[k]);
    strides.pace[site] = static_cast<float>(share / strides.span(level));
    for (int k = 0; k < system.voltage(); ++k) data.set(cell, k, work[k]);
  }
};

struct ReadCurrent {
  CellData data;
  int current;  // one past the last is the total
  const int* cells;
  const double* v;
  double* values;

  template <class Functions>
  KOKKOS_FUNCTION void operator()(const Functions& functions, int item, double* work) const {
    const int currents = data.structure.sizes.currents;
    for (int k = 0; k < currents; ++k) work[k] = 0;
    double* u = work + currents;
    const auto system = data.load(functions, cells[item], v[cells[item]], 0, u);
    double *value = system.array(0), *rate = system.array(1);
    system.evaluate_gates(u[system.voltage()], value, rate);
    system.evaluate_others(u, value, rate, work);
    values[item] = current < currents ? work[current] : -value[system.voltage()];
  }
};

}  // namespace tawara::cell
