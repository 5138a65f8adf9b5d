#pragma once

#include <type_traits>

#include "tawara/cells/cell_jobs.hpp"

namespace tawara::cell {

/// All that is compiled for each model: `voltage_terms` once, and `rates` for one cell and for a pack of each
/// precision.
template <class Model>
struct Compiled {
  static constexpr Sizes sizes{Model::state_count,    Model::gate_count,    Model::term_count,
                               Model::constant_count, Model::current_count, Model::curve_count};

  static Equations equations() {
    Equations all{sizes, lanes, voltage_row, curve, curve_range, rates, nullptr, nullptr, nullptr};
    if constexpr (!device_is_host) {
      all.advance_on_device = launch<AdvanceCells>;
      all.read_on_device = launch<ReadCurrent>;
    } else {
      all.pack_rates = pack_rates;
      all.look_up = look_up<Pack>;
      if constexpr (Model::takes_mixed_precision) {
        all.look_up_floats = look_up<FloatPack>;
        all.mixed_step = mixed_step;
      }
    }
    return all;
  }

  /// Beyond a volt, which no membrane survives, exponentials would overflow; the row stays as it is there.
  KOKKOS_FUNCTION __attribute__((noinline)) static void voltage_row(double v, const double* c, double* row) {
    Gate gates[room_for(Model::gate_count)] = {};
    Model::voltage_terms(min(max(v, -1000.0), 1000.0), c, gates, row + 2 * Model::gate_count);
    for (int g = 0; g < Model::gate_count; ++g) {
      *row++ = gates[g].steady;
      *row++ = rate_of(gates[g].tau);
    }
  }

  KOKKOS_FUNCTION __attribute__((noinline)) static double curve(int which, double x, const double* c) {
    return Model::curve_at(which, x, c);
  }

  static Range curve_range(int which) { return Model::curve_range(which); }

  KOKKOS_FUNCTION __attribute__((noinline, cold)) static double rates(const Evaluation<double>& at) {
    Out<double> out(at);
    const double current = evaluate(at, out);
    out.hand_over(at);
    return current;
  }

  /// One function serves both uses, since a large model's `rates` takes seconds to compile.
  static Pack pack_rates(const Evaluation<Pack>& at, const StepInPlace* in_place) {
    Out<Pack> out(at);
    const Pack current = evaluate(at, out);
    if (in_place != nullptr) return current + 0 * rush_larsen(out, *in_place);
    out.hand_over(at);
    return current;
  }

  template <class P>
  static bool look_up(const TableOf<P>& table, P v, P* __restrict row, P* __restrict gates) {
    constexpr int used = 2 * Model::gate_count + Model::term_count;
    if constexpr (used > 0) {
      if (!table.template look_up_first<used>(v, row)) return false;
    }
    if (gates != nullptr) move_gates(row, gates);
    return true;
  }

  static FloatPack mixed_step(const MixedStep& at) {
    const MixedStep::States seen = at.seen, now = at.now, upcoming = at.upcoming;
    FloatPack y[room_for(Model::state_count)];
    TAWARA_UNROLL
    for (int g = 0; g < Model::gate_count; ++g) {
      __builtin_prefetch(upcoming.gates + g, 1);
      y[g] = seen.gates[g];
    }
    TAWARA_UNROLL
    for (int k = 0; k < others; ++k)
      y[Model::gate_count + k] = narrowed(seen.others[0][k], seen.others[1][k]);
    const Evaluation<FloatPack> evaluation{at.v,    at.stimulus, y,       at.row + 2 * Model::gate_count,
                                           at.c,    at.curves,   at.step, nullptr,
                                           nullptr, nullptr};
    Out<FloatPack> out(evaluation);
    const FloatPack current = evaluate(evaluation, out);

    move_gates(at.row, now.gates);
    FloatPack sum = 0;
    TAWARA_UNROLL
    for (int k = 0; k < others; ++k) {
      __builtin_prefetch(upcoming.others[0] + k, 1);
      __builtin_prefetch(upcoming.others[1] + k, 1);
      const FloatPack old =
          out.relaxes[k] ? narrowed(now.others[0][k], now.others[1][k]) : y[Model::gate_count + k];
      const FloatPack change =
          out.relaxes[k] ? (out.value[k] - old) * share_relaxed(out.dt / out.tau[k]) : out.dt * out.value[k];
      now.others[0][k] += widened<0>(change);
      now.others[1][k] += widened<1>(change);
      sum += old + change;
    }
    return current + 0 * sum;
  }

  /// Runs a job of cell_jobs.hpp with one cell to a thread.
  template <class Job>
  static void launch(const Job& job, int items) {
    for_each("tawara::cells", items, Kernel<Job>{job});
  }

  template <class Job>
  struct Kernel {
    static constexpr int work_size = work_for_cell(sizes, sizes.states - sizes.gates);
    Job job;

    KOKKOS_FUNCTION void operator()(int item) const {
      double work[work_size];
      job(Compiled(), item, work);
    }
  };

 private:
  static constexpr int others = Model::state_count - Model::gate_count;

  template <class T>
  struct Curves {
    const TableFor<T>* tables;
    const T* c;

    KOKKOS_FORCEINLINE_FUNCTION T operator()(int which, const T& x) const {
      T value;
      if constexpr (std::is_same_v<T, double>) {
        return tables[which].look_up(x, &value) ? value : curve(which, x, c);
      } else {
        if (tables[which].look_up_one(x, value)) return value;
        return curve_beyond(tables[which], curve, which, x, c, Model::constant_count);
      }
    }
  };

  /// Results wait here until the end, so that the compiler need not fear that they overwrite the inputs.
  template <class T>
  struct Out {
    const T* factors;
    double* currents;
    double dt;
    T value[room_for(others)] = {};
    T tau[room_for(others)] = {};
    bool relaxes[room_for(others)] = {};

    KOKKOS_FORCEINLINE_FUNCTION explicit Out(const Evaluation<T>& at)
        : factors(at.c + Model::constant_count), currents(at.currents), dt(at.step) {}

    KOKKOS_FORCEINLINE_FUNCTION void hand_over(const Evaluation<T>& at) const {
      TAWARA_UNROLL
      for (int k = 0; k < others; ++k) {
        at.value[Model::gate_count + k] = value[k];
        at.tau[Model::gate_count + k] = relaxes[k] ? tau[k] : T(Evaluation<T>::no_tau);
      }
    }

    KOKKOS_FORCEINLINE_FUNCTION void rate(int k, const T& dy_dt) { value[k - Model::gate_count] = dy_dt; }

    KOKKOS_FORCEINLINE_FUNCTION void relax(int k, const T& steady, const T& time_constant) {
      value[k - Model::gate_count] = steady;
      tau[k - Model::gate_count] = time_constant;
      relaxes[k - Model::gate_count] = true;
    }

    KOKKOS_FORCEINLINE_FUNCTION double step() const { return dt; }
    KOKKOS_FORCEINLINE_FUNCTION T unblocked(int index) const { return factors[index]; }

    KOKKOS_FORCEINLINE_FUNCTION T current(int index, const T& whole) const {
      const T left = factors[index] * whole;
      if constexpr (std::is_same_v<T, double>) {
        if (currents != nullptr) currents[index] += left;
      }
      return left;
    }
  };

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T evaluate(const Evaluation<T>& at, Out<T>& out) {
    const Curves<T> curves{at.curves, at.c};
    return Model::rates(Cell<T, Curves<T>>{at.v, at.stimulus, at.y, at.term, at.c, curves}, out);
  }

  template <class P>
  static TAWARA_ALWAYS_INLINE void move_gates(const P* row, P* gates) {
    TAWARA_UNROLL
    for (int g = 0; g < Model::gate_count; ++g) gates[g] += (row[2 * g] - gates[g]) * row[2 * g + 1];
  }

  /// Returns the sum of the new states. Zero times that is NaN if any is not finite, so that watching V
  /// watches them all.
  static TAWARA_ALWAYS_INLINE Pack rush_larsen(const Out<Pack>& out, const StepInPlace step) {
    // The processor's own prefetcher sees no pattern, since a model reads its states in any order.
    TAWARA_UNROLL
    for (int g = 0; g < Model::gate_count; ++g) {
      __builtin_prefetch(step.upcoming + g, 1);
      step.y[g] += (step.gates[2 * g] - step.y[g]) * step.gates[2 * g + 1];
    }
    Pack sum = 0;
    TAWARA_UNROLL
    for (int k = 0; k < others; ++k) {
      __builtin_prefetch(step.upcoming + Model::gate_count + k, 1);
      Pack& y = step.y[Model::gate_count + k];
      y = out.relaxes[k] ? out.value[k] + (y - out.value[k]) * exp(-out.dt / out.tau[k])
                         : y + out.dt * out.value[k];
      sum += y;
    }
    return sum;
  }
};

}  // namespace tawara::cell
