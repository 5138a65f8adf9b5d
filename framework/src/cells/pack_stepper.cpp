#include "cells/pack_stepper.hpp"

#include "cells/host_work.hpp"

namespace tawara::cell {
namespace {

/// One cell's constants, followed by room for more numbers.
double* lane_of(const Pack* constants, int size, int lane, int room) {
  auto* one = thread_work<double>(size + room);
  for (int k = 0; k < size; ++k) one[k] = constants[k].value[lane];
  return one;
}

}  // namespace

Pack curve_beyond(const Table& table, CurveFunction curve, int which, Pack x, const Pack* c,
                  int constant_count) {
  Pack result;
  table.look_up_one(x, result);
  for (int i = 0; i < lanes; ++i) {
    if (!table.covers(x.value[i]))
      result.value[i] = curve(which, x.value[i], lane_of(c, constant_count, i, 0));
  }
  return result;
}

PackStepper::PackStepper(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants)
    : kinetics_(kinetics),
      job_(job),
      sizes_(kinetics.sizes()),
      pack_rates_(kinetics.equations().pack_rates),
      constants_(constants),
      own_constants_(thread_work<Pack>(job.data.own.rows() + sizes_.states +
                                       work_for_cell(sizes_, job.method.implicit.size))),
      spare_rows_(own_constants_ + sizes_.constants()),
      start_(spare_rows_ + job.data.own.rows()),
      u_(start_ + sizes_.states),
      work_(u_ + sizes_.states + 1),
      is_tabulated_(kinetics.has_voltage_table() && (job.method.scheme == Scheme::rush_larsen ||
                                                     (job.method.scheme == Scheme::generalized_rush_larsen &&
                                                      job.method.implicit.size == 0))),
      step_tables_(job.substeps_by_cell != nullptr || job.strides.levels != nullptr
                       ? Kinetics::most_tabulated_substeps + 1
                       : 1) {
  if (job.data.varying_count > 0) {
    std::copy_n(constants, sizes_.constants(), own_constants_);
    constants_ = own_constants_;
  }
  tabulated_.term = work_ + sizes_.first_term();
  tabulated_.c = constants_;
  tabulated_.curves = job.data.structure.curves;
}

void PackStepper::choose_table(int substeps) {
  substeps_ = substeps;
  step_ = nullptr;
  const int slot = job_.substeps_by_cell != nullptr ? substeps : 0;
  if (!is_tabulated_ || slot >= count(step_tables_)) return;
  if (!step_tables_[slot]) step_tables_[slot] = kinetics_.step_table(job_.dt / substeps);
  step_ = step_tables_[slot].get();
  tabulated_.step = step_->dt;
}

Pack PackStepper::advance_by_scheme(Pack* rows, Pack v, Pack stimulus) const {
  std::copy_n(rows, sizes_.states, u_);
  u_[sizes_.states] = v;
  const CellSystem<Pack, PackStepper> system{*this, job_.data.structure, constants_, stimulus, work_};
  take_steps(system, job_.method, job_.dt / substeps_, substeps_, u_);
  std::copy_n(u_, sizes_.states, rows);
  return u_[sizes_.states];
}

void PackStepper::choose_level(int level) {
  level_ = level;
  per_span_ = 1 / job_.strides.span(level);
  substeps_ = Strides::steps(level);
  tabulated_.step = job_.strides.length(level);
  if (!is_tabulated_) return;
  auto& table = step_tables_.at(level - Strides::lowest_level);
  if (!table) table = kinetics_.step_table(tabulated_.step / 2);
  step_ = table.get();
}

Pack PackStepper::stride_by_scheme(Pack* rows, Pack v, Pack stimulus, Pack drift, Pack rate) const {
  std::copy_n(rows, sizes_.states, u_);
  u_[sizes_.states] = v;
  const CellSystem<Pack, PackStepper> system{*this, job_.data.structure, constants_, stimulus, work_};
  const Pack mean = take_stride(system, job_.method, tabulated_.step, substeps_, drift, rate, u_);
  std::copy_n(u_, sizes_.states, rows);
  return mean;
}

void PackStepper::mend_row(Pack v, const Pack* c, std::optional<double> dt, Pack* row) const {
  const int used = sizes_.first_term() + sizes_.terms;
  for (int i = 0; i < lanes; ++i) {
    if (job_.data.structure.voltage.covers(v.value[i])) continue;
    double* one = lane_of(c, sizes_.own_constants, i, used);
    double* values = one + sizes_.own_constants;
    kinetics_.equations().voltage_row(v.value[i], one, values);
    if (dt) rates_to_shares(sizes_, *dt, values);
    for (int k = 0; k < used; ++k) row[k].value[i] = values[k];
  }
}

}  // namespace tawara::cell
