#pragma once

#include "tawara/cells/compiled.hpp"
#include "tawara/cells/fast_jobs.hpp"

namespace tawara::cell {

template <class Model, class Fast = typename Model::Fast, class = typename Fast::States,
          class = typename Fast::Terms, class = typename Fast::Currents>
struct FastCompiled;

/// The kernels of a model's fast part, whole loops and all: it is too small to bear a call for each pack.
template <class Model, class Fast, int... state, int... term, int... named>
struct FastCompiled<Model, Fast, Numbers<state...>, Numbers<term...>, Numbers<named...>> {
  /// Null if the model names no fast current.
  static const FastEquations* equations() {
    if constexpr (sizeof...(named) > 0) {
      static const FastEquations all{{state...}, {term...},      {named...}, factors,
                                     advance,    find_slow_part, read};
      return &all;
    }
    return nullptr;
  }

  static void advance(const AdvanceFast& job, int first, int last) {
    if constexpr (device_is_host) {
      if (job.fast.tabulates) first = advance_packs(job, first, last);
    }
    one_by_one(job, first, last);
  }

  static void find_slow_part(const FindSlowPart& job, int first, int last) {
    if constexpr (device_is_host) first = find_in_packs(job, first, last);
    one_by_one<SlowPartCells>(job, first, last);
  }

  static void read(const ReadFastCurrent& job, int items) { one_by_one(job, 0, items); }

  template <class Job>
  struct Kernel {
    Job job;
    int first;

    KOKKOS_FUNCTION void operator()(int item) const { one_cell(job, first + item); }
  };

 private:
  using Whole = Compiled<Model>;
  static constexpr int states = sizeof...(state), factors = Fast::factor_count;
  static constexpr int gates = (0 + ... + (state < Model::gate_count ? 1 : 0));
  static constexpr int columns = fast_columns(gates, sizeof...(term));
  static constexpr int constants = Model::constant_count + Model::current_count;
  static constexpr int first_varying = states + 1 + factors;
  static constexpr int whole_work = work_for_cell(Whole::sizes, 0);

  template <class T>
  struct Out {
    const T* y;
    const T* unblocked_shares;
    double dt;
    int watched = -1;
    T watched_current = 0;
    T next[room_for(Model::state_count)] = {};

    KOKKOS_FORCEINLINE_FUNCTION void rate(int k, const T& dy_dt) { next[k] = y[k] + dt * dy_dt; }

    KOKKOS_FORCEINLINE_FUNCTION void relax(int k, const T& steady, const T& tau) {
      next[k] = steady + (y[k] - steady) * exp(-dt / tau);
    }

    KOKKOS_FORCEINLINE_FUNCTION double step() const { return dt; }
    KOKKOS_FORCEINLINE_FUNCTION T unblocked(int index) const { return unblocked_shares[index]; }

    KOKKOS_FORCEINLINE_FUNCTION T current(int index, const T& whole) {
      const T left = unblocked_shares[index] * whole;
      if (index == watched) watched_current += left;
      return left;
    }
  };

  /// Moves the states among a cell's own rows, and returns the whole current that moves V.
  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T step(const T& v, const T* row, const T* c, double dt, bool gates_first,
                                            T* own, int watched = -1) {
    T y[room_for(Model::state_count)], terms[room_for(Model::term_count)];
    int k = 0, column = 1;
    const auto take = [&](int number) {
      y[number] = own[k];
      if (number < Model::gate_count) {
        own[k] += (row[column] - own[k]) * row[column + 1];
        column += 2;
        if (gates_first) y[number] = own[k];
      }
      ++k;
    };
    (take(state), ...);
    ((terms[term] = row[column++]), ...);
    Out<T> out{y, c + Model::constant_count, dt, watched};
    const T fast = Fast::rates(FastCell<T>{v, y, terms, c, own + states + 1}, out);
    k = 0;
    ((own[k] = state < Model::gate_count ? own[k] : out.next[state], ++k), ...);
    return watched >= 0 ? out.watched_current : fast + row[0] + own[states];
  }

  /// Fills in the factors of a whole cell, and returns its fast current. Zero times a state is NaN if the
  /// state is not finite, so that V comes to show it.
  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T split(const T& v, const T* y, const T* terms, const T* c, double dt,
                                             T* factor) {
    Fast::slow_factors(y, c, factor);
    Out<T> out{y, c + Model::constant_count, dt};
    T fast = Fast::rates(FastCell<T>{v, y, terms, c, factor}, out);
    for (int k = 0; k < Model::state_count; ++k) fast += 0 * y[k];
    return fast;
  }

  template <class Job>
  static void one_by_one(const Job& job, int first, int last) {
    if constexpr (device_is_host) {
      for (int item = first; item < last; ++item) one_cell(job, item);
    } else {
      for_each("tawara::fast cells", last - first, Kernel<Job>{job, first});
    }
  }

  KOKKOS_FUNCTION __attribute__((noinline)) static double step_one(const FastData& fast, int cell, double v,
                                                                   double* own, int watched) {
    double varied[constants], row[columns] = {};
    for (int k = 0; k < first_varying; ++k) own[k] = fast.own(cell, k);
    for (int k = 0; k < constants && fast.varying_count > 0; ++k) varied[k] = fast.constants[k];
    for (int k = 0; k < fast.varying_count; ++k) varied[fast.varying[k]] = fast.own(cell, first_varying + k);
    const double* c = fast.varying_count > 0 ? varied : fast.constants;
    if (!fast.tabulates || !fast.table.look_up(v, row)) {
      double all[room_for(2 * Model::gate_count + Model::term_count)];
      Whole::voltage_row(v, c, all);
      int column = 0;
      row[column++] = fast.instant_current(v);
      const auto add_gate = [&](int gate) {
        row[column++] = all[2 * gate];
        row[column++] = fast.share_in_step(all[2 * gate + 1]);
      };
      ((state < Model::gate_count ? add_gate(state) : void()), ...);
      ((row[column++] = all[2 * Model::gate_count + term]), ...);
    }
    return step(v, row, c, fast.dt, fast.is_implicit, own, watched);
  }

  KOKKOS_FUNCTION __attribute__((noinline)) static void one_cell(const AdvanceFast& job, int cell) {
    double own[first_varying];
    const double ionic = step_one(job.fast, cell, job.v[cell], own, -1);
    job.v[cell] += job.fast.dt * ((job.stimulus != nullptr ? job.stimulus[cell] : 0) - ionic);
    for (int k = 0; k < states; ++k) job.fast.own(cell, k) = own[k];
  }

  KOKKOS_FUNCTION static void one_cell(const ReadFastCurrent& job, int item) {
    double own[first_varying];
    const int cell = job.cells[item];
    job.values[item] =
        step_one(job.fast, cell, job.v[cell], own, job.current < Model::current_count ? job.current : -1);
  }

  KOKKOS_FUNCTION __attribute__((noinline, cold)) static void one_cell(const SlowPartCells& job, int cell) {
    double u[whole_work];
    const double v = job.v[cell], stimulus = job.stimulus != nullptr ? job.stimulus[cell] : 0;
    const Whole functions;
    auto system = job.whole.load(functions, cell, v, stimulus, u);
    system.explicit_step = job.fast.dt;
    system.evaluate(u, system.array(0), system.array(1));
    double* held = job.held + static_cast<std::size_t>(cell) * (1 + factors);
    const double fast =
        split(v, u, system.work + 2 * Model::gate_count, system.constants, job.fast.dt, held + 1);
    held[0] = stimulus - system.array(0)[Model::state_count] - fast - job.fast.instant_current(v);
  }

  /// Returns the first cell that fills no pack.
  static int advance_packs(const AdvanceFast& job, int cell, int last) {
    const FastData& fast = job.fast;
    Pack c[constants];
    std::copy_n(fast.constants, constants, c);
    Table table = fast.table;
    table.columns = columns;  // so that the compiler unrolls the lookup, and drops what it does not use
    const double dt = fast.dt, *stimulus = job.stimulus;
    double* voltage = job.v;
    const int varying = fast.varying_count, rows = fast.own.rows();
    const bool is_implicit = fast.is_implicit;
    constexpr int packs_at_once = 16;
    Table::Places places[packs_at_once];
    while (const int packs = std::min(packs_at_once, (last - cell) / lanes)) {
      for (int pack = 0; pack < packs; ++pack)
        table.find(Pack::load(voltage + cell + pack * lanes), places[pack]);
      Pack* own = fast.own.packs(cell / lanes);
      for (int pack = 0; pack < packs; ++pack, cell += lanes, own += rows) {
        if (__builtin_expect(!places[pack].are_inside, 0)) {
          one_by_one(job, cell, cell + lanes);
          continue;
        }
        __builtin_prefetch(voltage + cell + 2 * packs_at_once * lanes, 1);
        for (int k = 0; k < first_varying; ++k) __builtin_prefetch(own + packs_at_once * rows + k, 1);
        for (int k = 0; k < varying; ++k) c[fast.varying[k]] = own[first_varying + k];
        Pack row[columns];
        table.look_up(places[pack], row);
        const Pack v = Pack::load(voltage + cell), ionic = step(v, row, c, dt, is_implicit, own);
        (v + dt * ((stimulus != nullptr ? Pack::load(stimulus + cell) : Pack(0)) - ionic))
            .store(voltage + cell);
      }
    }
    return cell;
  }

  static int find_in_packs(const FindSlowPart& job, int cell, int last) {
    const CellData& whole = job.whole;
    if (whole.structure.voltage.intervals == 0) return cell;
    Pack c[constants], row[room_for(Whole::sizes.columns())], factor[room_for(factors)];
    Pack value[room_for(Model::state_count)], tau[room_for(Model::state_count)];
    std::copy_n(whole.constants, constants, c);
    for (; cell + lanes <= last; cell += lanes) {
      const Pack v = Pack::load(job.v + cell), *y = whole.own.packs(cell / lanes);
      if (!whole.structure.voltage.look_up(v, row)) {
        one_by_one<SlowPartCells>(job, cell, cell + lanes);
        continue;
      }
      for (int k = 0; k < whole.varying_count; ++k) c[whole.varying[k]] = y[Model::state_count + k];
      const Pack stimulus = job.stimulus != nullptr ? Pack::load(job.stimulus + cell) : Pack(0);
      const Pack* terms = row + 2 * Model::gate_count;
      const Pack slow =
          job.pack_rates({v, stimulus, y, terms, c, whole.structure.curves, job.fast.dt, value, tau, nullptr},
                         nullptr) -
          split(v, y, terms, c, job.fast.dt, factor);
      double* held = job.held + static_cast<std::size_t>(cell) * (1 + factors);
      for (int i = 0; i < lanes; ++i) {
        *held++ = slow.value[i] - job.fast.instant_current(v.value[i]);
        for (int k = 0; k < factors; ++k) *held++ = factor[k].value[i];
      }
    }
    return cell;
  }
};

}  // namespace tawara::cell
