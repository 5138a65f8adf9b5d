#pragma once

#include "cells/lanes.hpp"
#include "cells/step_tables.hpp"

namespace tawara::cell {

/// Takes one pack at a time through all its substeps, in double precision. Each thread needs its own.
class PackStepper {
 public:
  static constexpr int width = lanes;

  /// A pack's states, and then its own constants.
  using Rows = Pack*;

  PackStepper(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants);

  /// Whether a block can be advanced where it lies.
  bool works_in_place() const { return !job_.data.is_mixed; }

  /// Of the block that has a cell, or else the last.
  Rows rows_of(int cell) const { return blocks_.of(std::min(cell, last_cell_)); }

  Rows fetch(const LaneQueue<width>& queue) const;
  void put_back(const LaneQueue<width>& queue) const;

  /// `upcoming` is a block soon needed.
  template <class Places>
  TAWARA_ALWAYS_INLINE void advance(Rows rows, Rows upcoming, int substeps, const Places& places) {
    prepare(rows, substeps);
    const Pack stimulus = job_.stimulus != nullptr ? places.load(job_.stimulus) : Pack(0);
    Pack v = places.load(job_.v);
    if (choice_.table() == nullptr) return places.store(advance_by_scheme(rows, v, stimulus), job_.v);
    for (int substep = 0; substep < substeps; ++substep) {
      look_up(v, stimulus, nullptr);
      v += choice_.length() * move(rows, rows, upcoming, choice_.length());
    }
    places.store(v, job_.v);
  }

  /// As `take_stride`.
  template <class Places>
  TAWARA_ALWAYS_INLINE void stride(Rows rows, Rows upcoming, int level, const Places& places) {
    prepare(rows, level);
    const Strides& strides = job_.strides;
    const Pack stimulus = strides.stimulus != nullptr ? places.load(strides.stimulus) : Pack(0);
    const Pack drift = places.load(strides.drift);
    Pack v = places.load(strides.v), rate = places.load(strides.rate);
    const int gates = sizes_.gates, states = sizes_.states;
    for (int k = gates; k < states; ++k) start_[k] = rows[k];
    if (choice_.table() == nullptr) {
      rate = stride_by_scheme(rows, v, stimulus, drift, rate);
    } else {
      const double dt = choice_.length();
      Pack total = 0;
      for (int substep = 0; substep < choice_.steps(); ++substep) {
        look_up(v + dt / 2 * (drift + rate), stimulus, rows);
        total += rate = choice_.stages() == Stages::one ? move(rows, rows, upcoming, dt)
                                                        : move_in_two_stages(rows, upcoming);
        v += dt * (drift + rate);
      }
      rate = total * (dt * choice_.per_span());
    }
    Pack share = 0;
    for (int k = gates; k < states; ++k) share = max(share, abs(rows[k] - start_[k]) * job_.per_size[k]);
    places.store(rate, strides.rate);
    places.store(share * choice_.per_span(), strides.pace);
  }

  // What CellSystem calls.
  void voltage_row(Pack v, const Pack* c, Pack* row) const;
  Pack rates(const Evaluation<Pack>& at) const { return equations_.pack_rates(at, nullptr); }

 private:
  TAWARA_ALWAYS_INLINE void prepare(Rows rows, int kind) {
    for (int k = 0; k < job_.data.varying_count; ++k)
      own_constants_[job_.data.varying[k]] = rows[sizes_.states + k];
    choice_.choose(kind);
  }

  /// Any gates given take the table's step now, and again in `move`.
  TAWARA_ALWAYS_INLINE void look_up(Pack v, Pack stimulus, Pack* gates) {
    if (!equations_.look_up(choice_.table()->table, v, work_, gates))
      choice_.mend(v, constants_, work_, gates);
    tabulated_.v = v;
    tabulated_.stimulus = stimulus;
  }

  /// Moves `rows` at the rates that the model has at `seen`, and returns dV/dt.
  TAWARA_ALWAYS_INLINE Pack move(Rows seen, Rows rows, Rows upcoming, double dt) {
    tabulated_.y = seen;
    tabulated_.step = dt;
    const StepInPlace in_place{rows, work_, upcoming};
    const Pack current = equations_.pack_rates(tabulated_, &in_place);
    return tabulated_.stimulus - current;
  }

  Pack move_in_two_stages(Rows rows, Rows upcoming);
  Pack advance_by_scheme(Rows rows, Pack v, Pack stimulus) const;
  Pack stride_by_scheme(Rows rows, Pack v, Pack stimulus, Pack drift, Pack rate) const;

  Evaluation<Pack> tabulated_{};
  const Kinetics& kinetics_;
  const Equations& equations_;
  const AdvanceCells& job_;
  Sizes sizes_;
  Blocks<Pack> blocks_;
  int last_cell_;
  StepChoice<Pack> choice_;
  const Pack* constants_;
  Pack* own_constants_;
  Pack* fetched_;
  Pack* start_;
  Pack* u_;
  Pack* work_;
};

}  // namespace tawara::cell
