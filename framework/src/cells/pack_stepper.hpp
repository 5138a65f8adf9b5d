#pragma once

#include "cells/kinetics.hpp"

namespace tawara::cell {

/// Takes one pack at a time through all its substeps. Each thread needs its own.
class PackStepper {
 public:
  PackStepper(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants);

  /// Room for a pack's rows, for cells that are not together in the state array.
  Pack* spare_rows() const { return spare_rows_; }

  /// `rows` are as in a block of the state array, and `upcoming` is a block soon needed. Returns the new V.
  TAWARA_ALWAYS_INLINE Pack advance(Pack* rows, const Pack* upcoming, Pack v, Pack stimulus, int substeps) {
    for (int k = 0; k < job_.data.varying_count; ++k)
      own_constants_[job_.data.varying[k]] = rows[sizes_.states + k];
    if (substeps != substeps_) choose_table(substeps);
    if (step_ == nullptr) return advance_by_scheme(rows, v, stimulus);

    const StepInPlace in_place{rows, work_, upcoming};
    tabulated_.y = rows;
    tabulated_.stimulus = stimulus;
    for (int substep = 0; substep < substeps; ++substep) {
      if (step_->table.columns > 0 && !step_->table.look_up(v, work_))
        mend_row(v, constants_, step_->dt, work_);
      tabulated_.v = v;
      const Pack current = pack_rates_(tabulated_, &in_place);
      v = tabulated_.v + tabulated_.step * (tabulated_.stimulus - current);
    }
    return v;
  }

  struct Stride {
    Pack rate;
    Pack pace;
  };

  /// For a job of strides.
  TAWARA_ALWAYS_INLINE Stride stride(Pack* rows, const Pack* upcoming, int level, Pack v, Pack stimulus,
                                     Pack drift, Pack rate) {
    for (int k = 0; k < job_.data.varying_count; ++k)
      own_constants_[job_.data.varying[k]] = rows[sizes_.states + k];
    if (level != level_) choose_level(level);
    const int gates = sizes_.gates, states = sizes_.states;
    for (int k = gates; k < states; ++k) start_[k] = rows[k];
    const Pack mean = step_ != nullptr ? stride_by_table(rows, upcoming, v, stimulus, drift, rate)
                                       : stride_by_scheme(rows, v, stimulus, drift, rate);
    Pack share = 0;
    for (int k = gates; k < states; ++k) share = max(share, abs(rows[k] - start_[k]) * job_.per_size[k]);
    return {mean, share * per_span_};
  }

  // What CellSystem calls.
  void voltage_row(Pack v, const Pack* c, Pack* row) const { mend_row(v, c, {}, row); }
  Pack rates(const Evaluation<Pack>& at) const { return pack_rates_(at, nullptr); }

 private:
  /// As `take_stride`.
  TAWARA_ALWAYS_INLINE Pack stride_by_table(Pack* rows, const Pack* upcoming, Pack v, Pack stimulus,
                                            Pack drift, Pack rate) {
    // The table is for half a step. The gates take one half here, and the other with the rest of the states.
    const StepInPlace in_place{rows, work_, upcoming};
    const double dt = tabulated_.step;
    tabulated_.y = rows;
    tabulated_.stimulus = stimulus;
    Pack total = 0;
    for (int substep = 0; substep < substeps_; ++substep) {
      const Pack middle = tabulated_.v = v + dt / 2 * (drift + rate);
      if (step_->table.columns > 0 && !step_->table.look_up(middle, work_))
        mend_row(middle, constants_, step_->dt, work_);
      Pack* row = work_;
      for (Pack *gate = rows, *end = rows + sizes_.gates; gate < end; ++gate, row += 2)
        *gate += (row[0] - *gate) * row[1];
      rate = stimulus - pack_rates_(tabulated_, &in_place);
      total += rate;
      v += dt * (drift + rate);
    }
    return total * (1.0 / substeps_);
  }

  void choose_table(int substeps);
  Pack advance_by_scheme(Pack* rows, Pack v, Pack stimulus) const;
  void choose_level(int level);
  Pack stride_by_scheme(Pack* rows, Pack v, Pack stimulus, Pack drift, Pack rate) const;

  /// Evaluates the lanes that are outside the table; as in a StepTable, if a step is given.
  __attribute__((noinline)) void mend_row(Pack v, const Pack* c, std::optional<double> dt, Pack* row) const;

  Evaluation<Pack> tabulated_{};
  const Kinetics& kinetics_;
  const AdvanceCells& job_;
  Sizes sizes_;
  Pack (*pack_rates_)(const Evaluation<Pack>&, const StepInPlace*);
  const Pack* constants_;
  Pack* own_constants_;
  Pack* spare_rows_;
  Pack* start_;
  Pack* u_;
  Pack* work_;
  bool is_tabulated_;
  int substeps_ = 0;
  double per_span_ = 0;
  int level_ = Strides::idle;
  const StepTable* step_ = nullptr;  // for those substeps, if the tuned Rush-Larsen step can take them
  std::vector<std::shared_ptr<const StepTable>> step_tables_;  // by substeps or level, or one for all
};

}  // namespace tawara::cell
