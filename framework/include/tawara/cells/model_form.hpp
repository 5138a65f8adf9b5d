#pragma once

#include <utility>

#include "tawara/cells/description.hpp"
#include "tawara/cells/math.hpp"
#include "tawara/input/parameters.hpp"

namespace tawara::cell {

/// A state that relaxes toward a value, at a rate, that depend on V alone.
struct Gate {
  double steady;
  double tau;  // ms
};

KOKKOS_INLINE_FUNCTION Gate from_rates(double alpha, double beta) {
  return {alpha / (alpha + beta), 1 / (alpha + beta)};
}

struct Range {
  double low;
  double high;
};

/// What `rates` may read, for one cell or for a pack of them.
template <class T, class Curves>
struct Cell {
  const T& v;
  const T& stimulus;  // uA/uF, depolarizing if positive; for the ion balance only
  const T* y;         // the states
  const T* term;      // the voltage terms
  const T* c;         // the constants
  const Curves& curve;
};

/// What the `rates` of a fast part may read. Only the states and terms that the part lists have values.
template <class T>
struct FastCell {
  const T& v;
  const T* y;
  const T* term;
  const T* c;
  const T* slow;  // the factors
};

template <int... numbers>
using Numbers = std::integer_sequence<int, numbers...>;

/// The base of a model's `Fast`: the currents that make the upstroke, which an integrator may then keep on a
/// finer mesh than the rest. It hides what it needs of these members, and adds `rates`, as a model does but
/// for a FastCell. That returns the fast currents, and gives the rates of its states that are not gates.
struct FastForm {
  using Currents = Numbers<>;
  using States = Numbers<>;
  using Terms = Numbers<>;
  static constexpr int factor_count = 0;

  /// All that the fast currents need of the other states, such as a reversal potential.
  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static void slow_factors(const T* /*y*/, const T* /*c*/, T* /*slow*/) {}
};

/// The base of a cell model's equations. A model hides what it needs of these members, and adds:
///
///     enum State { ..., state_count };     // the first `gate_count` are gates
///     static ModelDescription describe(const Options&);
///     template <class Cell, class Out>
///     KOKKOS_FUNCTION static auto rates(const Cell& cell, Out& out);
///
/// `rates` returns the total ionic current, outward positive. It runs on packs, so it branches with `select`
/// and not with `if`. For each state that is not a gate it calls one of the first two of these:
///
///     out.rate(state, dy_dt)
///     out.relax(state, steady, tau)
///     out.current(index, value)   // names a current, or a part of one, and returns what drugs leave of it
///     out.unblocked(index)        // the share that they leave
///     out.step()                  // in ms under rush_larsen, rk2 and rk4, else 0: to damp a stiff rate
///     itself
struct ModelForm {
  static constexpr int gate_count = 0;
  static constexpr int constant_count = 0;  // the parameters, and then what `derive` adds
  static constexpr int term_count = 0;
  static constexpr int curve_count = 0;
  static constexpr int current_count = 0;

  /// A model may turn this off if its `rates` cannot be compiled for single precision.
  static constexpr bool takes_mixed_precision = true;

  using Fast = FastForm;

  struct Options {
    void declare(Parameters& /*parameters*/) {}
  };

  /// Fills the constants that follow from the parameters, the options and the tissue's capacitance.
  template <class AnyOptions>
  static void derive(const AnyOptions& /*options*/, double /*cm*/, double* /*c*/) {}

  /// Everything that depends on V alone. It is tabulated, so it may be as costly as it likes.
  KOKKOS_FUNCTION static void voltage_terms(double /*v*/, const double* /*c*/, Gate* /*gate*/,
                                            double* /*term*/) {}

  /// Costly functions of one other variable, which `rates` calls as `curve(which, x)`; tabulated over a
  /// range.
  KOKKOS_FUNCTION static double curve_at(int /*which*/, double /*x*/, const double* /*c*/) { return 0; }
  static Range curve_range(int /*which*/) { return {0, 1}; }
};

/// An array's length, where a model may have none of something.
KOKKOS_FUNCTION constexpr int room_for(int size) { return size > 0 ? size : 1; }

}  // namespace tawara::cell
