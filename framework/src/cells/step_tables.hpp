#pragma once

#include "cells/host_work.hpp"
#include "cells/kinetics.hpp"

namespace tawara::cell {

/// One cell's constants, followed by room for more numbers.
template <class P>
double* lane_of(const P* constants, int size, int lane, int room) {
  auto* one = thread_work<double>(size + room);
  for (int k = 0; k < size; ++k) one[k] = constants[k].value[lane];
  return one;
}

/// Evaluates the lanes that are outside the table; as in a StepTable, if a step is given.
template <class P>
void mend_row(const Kinetics& kinetics, const TableOf<P>& table, P v, const P* c, std::optional<double> dt,
              P* row) {
  const Sizes& sizes = kinetics.sizes();
  const int used = sizes.first_term() + sizes.terms;
  const auto is_covered = table.covers_each(v);
  for (int i = 0; i < P::width; ++i) {
    if (is_covered[i] != 0) continue;
    double* one = lane_of(c, sizes.own_constants, i, used);
    double* values = one + sizes.own_constants;
    kinetics.equations().voltage_row(v.value[i], one, values);
    if (dt) rates_to_shares(sizes, *dt, values);
    for (int k = 0; k < used; ++k) row[k].value[i] = values[k];
  }
}

/// Whether the tuned Rush-Larsen step, with its gates' shares in a table, is the job's method.
inline bool is_tabulated(const Kinetics& kinetics, const AdvanceCells& job) {
  return kinetics.has_voltage_table() && job.method.is_rush_larsen();
}

/// The steps that a job gives a cell, by its kind: its number of substeps, or the level of its stride.
template <class P>
class StepChoice {
 public:
  StepChoice(const Kinetics& kinetics, const AdvanceCells& job)
      : kinetics_(kinetics),
        job_(job),
        strides_(job.strides.levels != nullptr),
        tables_(!is_tabulated(kinetics, job)                  ? 0
                : strides_ || job.substeps_by_cell != nullptr ? Kinetics::most_tabulated_substeps + 1
                                                              : 1) {}

  TAWARA_ALWAYS_INLINE void choose(int kind) {
    if (kind != kind_) change(kind);
  }

  int steps() const { return steps_; }
  Stages stages() const { return stages_; }
  double length() const { return length_; }
  double per_span() const { return per_span_; }

  /// Null if the step cannot be tabulated. That of a stride is for half a step.
  const StepTableOf<P>* table() const { return table_; }

  /// Evaluates the lanes of a row that are outside the table, and then does as `Equations::look_up`.
  __attribute__((noinline)) void mend(P v, const P* c, P* row, P* gates) const {
    mend_row(kinetics_, table_->table, v, c, table_->dt, row);
    for (int g = 0; gates != nullptr && g < kinetics_.sizes().gates; ++g)
      gates[g] += (row[2 * g] - gates[g]) * row[2 * g + 1];
  }

 private:
  void change(int kind) {
    kind_ = kind;
    steps_ = strides_ ? Strides::steps(kind) : kind;
    length_ = strides_ ? job_.strides.length(kind) : job_.dt / kind;
    stages_ = job_.stages.of(length_, steps_);
    per_span_ = 1 / (length_ * steps_);
    table_ = nullptr;
    const int slot = strides_ ? kind - Strides::lowest_level : job_.substeps_by_cell != nullptr ? kind : 0;
    if (slot >= count(tables_)) return;
    if (!tables_[slot]) tables_[slot] = kinetics_.step_table<P>(strides_ ? length_ / 2 : length_);
    table_ = tables_[slot].get();
  }

  const Kinetics& kinetics_;
  const AdvanceCells& job_;
  bool strides_;
  std::vector<std::shared_ptr<const StepTableOf<P>>> tables_;
  const StepTableOf<P>* table_ = nullptr;
  int kind_ = Strides::lowest_level - 1;
  int steps_ = 0;
  Stages stages_ = Stages::one;
  double length_ = 0;
  double per_span_ = 0;
};

}  // namespace tawara::cell
