#pragma once

#include "tawara/cells/table.hpp"

namespace tawara::cell {

struct AdvanceCells;
struct FastEquations;
struct ReadCurrent;

struct Sizes {
  int states;
  int gates;
  int terms;
  int own_constants;
  int currents;
  int curves;

  /// The model's own, and then a factor on each current.
  KOKKOS_FUNCTION constexpr int constants() const { return own_constants + currents; }

  /// A voltage row holds each gate's steady state and rate, then the terms, and is padded to whole packs.
  KOKKOS_FUNCTION constexpr int first_term() const { return 2 * gates; }
  KOKKOS_FUNCTION constexpr int columns() const { return (first_term() + terms + lanes - 1) / lanes * lanes; }
};

template <class T>
using TableFor = std::conditional_t<std::is_same_v<T, FloatPack>, FloatTable, Table>;

/// One call of a model's `rates`, for one cell or a pack of them.
template <class T>
struct Evaluation {
  /// The `tau` of a state that is given by its rate.
  static constexpr double no_tau = -1;

  T v;
  T stimulus;
  const T* y;
  const T* term;
  const T* c;
  const TableFor<T>* curves;
  double step;

  // By state; the gates' entries are left alone.
  T* value;  // dy/dt, or the value that the state relaxes toward
  T* tau;

  double* currents;  // of one cell, to be added to; may be null
};

/// Asks an evaluation to take a Rush-Larsen step with its results while they are still in registers.
struct StepInPlace {
  Pack* y;
  const Pack* gates;     // each one's steady state, and the share of the way there that it goes in this step
  const Pack* upcoming;  // states to start fetching from memory
};

/// A Rush-Larsen step in mixed precision. The rates are found in single precision, and the states other than
/// gates gather their changes in double.
struct MixedStep {
  FloatPack v;
  FloatPack stimulus;
  const FloatPack* row;  // as in a table for this step
  const FloatPack* c;
  const FloatTable* curves;
  double step;

  struct States {
    FloatPack* gates;
    Pack* others[2];  // of each half of the cells
  };

  States seen;      // by the model's rates
  States now;       // to be moved
  States upcoming;  // to start fetching from memory
};

/// The reciprocal of a time constant, which is finite even for a state that follows at once.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION T rate_of(const T& tau) {
  return min(1 / tau, T(1e30));
}

using CurveFunction = double (*)(int which, double x, const double* c);

/// A model's compiled equations. The schemes, tables and loops around them are compiled once for all models.
struct Equations {
  Sizes sizes;
  int pack_lanes;
  void (*voltage_row)(double v, const double* c, double* row);
  CurveFunction curve;
  Range (*curve_range)(int which);
  double (*rates)(const Evaluation<double>&);
  Pack (*pack_rates)(const Evaluation<Pack>&, const StepInPlace* unless_null);  // null on a device

  // A device cannot call from one library into another, so there a model holds its whole kernels.
  void (*advance_on_device)(const AdvanceCells&, int items);
  void (*read_on_device)(const ReadCurrent&, int items);

  const FastEquations* fast = nullptr;  // if the model names its fast currents

  // These look up a row. If all lanes are inside the table, they take any gates given through its step.
  bool (*look_up)(const Table&, Pack v, Pack* row, Pack* gates) = nullptr;
  bool (*look_up_floats)(const FloatTable&, FloatPack v, FloatPack* row, FloatPack* gates) = nullptr;

  FloatPack (*mixed_step)(const MixedStep&) = nullptr;  // returns the current
};

/// A curve's values, from its equation in the lanes that the table does not cover.
__attribute__((cold)) Pack curve_beyond(const Table& table, CurveFunction curve, int which, Pack x,
                                        const Pack* c, int constant_count);
__attribute__((cold)) FloatPack curve_beyond(const FloatTable& table, CurveFunction curve, int which,
                                             FloatPack x, const FloatPack* c, int constant_count);

}  // namespace tawara::cell
