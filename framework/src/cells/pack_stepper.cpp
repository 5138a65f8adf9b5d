#include "cells/pack_stepper.hpp"

namespace tawara::cell {
namespace {

template <class P>
P mended_curve(const TableOf<P>& table, CurveFunction curve, int which, P x, const P* c, int constant_count) {
  P result;
  table.look_up_one(x, result);
  const auto is_covered = table.covers_each(x);
  for (int i = 0; i < P::width; ++i) {
    if (is_covered[i] == 0) result.value[i] = curve(which, x.value[i], lane_of(c, constant_count, i, 0));
  }
  return result;
}

}  // namespace

Pack curve_beyond(const Table& table, CurveFunction curve, int which, Pack x, const Pack* c,
                  int constant_count) {
  return mended_curve(table, curve, which, x, c, constant_count);
}

FloatPack curve_beyond(const FloatTable& table, CurveFunction curve, int which, FloatPack x,
                       const FloatPack* c, int constant_count) {
  return mended_curve(table, curve, which, x, c, constant_count);
}

PackStepper::PackStepper(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants)
    : kinetics_(kinetics),
      equations_(kinetics.equations()),
      job_(job),
      sizes_(kinetics.sizes()),
      blocks_{job.data.own.packs(0), job.data.own.rows()},
      last_cell_(job.data.own.blocks() * lanes - 1),
      choice_(kinetics, job),
      constants_(constants),
      own_constants_(thread_work<Pack>(job.data.rows() + sizes_.states +
                                       work_for_cell(sizes_, job.method.implicit.size))),
      fetched_(own_constants_ + sizes_.constants()),
      start_(fetched_ + job.data.rows()),
      u_(start_ + sizes_.states),
      work_(u_ + sizes_.states + 1) {
  if (job.data.varying_count > 0) {
    std::copy_n(constants, sizes_.constants(), own_constants_);
    constants_ = own_constants_;
  }
  tabulated_.term = work_ + sizes_.first_term();
  tabulated_.c = constants_;
  tabulated_.curves = job.data.structure.curves;
}

Pack* PackStepper::fetch(const LaneQueue<width>& queue) const {
  const int singles = job_.data.single_rows();
  blocks_.fetch(queue.cells, fetched_ + singles);
  for (int g = 0; g < singles; ++g) {
    for (int i = 0; i < lanes; ++i) fetched_[g].value[i] = job_.data.number(queue.cells[i], g);
  }
  return fetched_;
}

void PackStepper::put_back(const LaneQueue<width>& queue) const {
  const int singles = job_.data.single_rows();
  blocks_.put_back(fetched_ + singles, sizes_.states - singles, queue.cells, queue.size);
  for (int g = 0; g < singles; ++g) {
    for (int i = 0; i < queue.size; ++i) job_.data.set(queue.cells[i], g, fetched_[g].value[i]);
  }
}

Pack PackStepper::move_in_two_stages(Pack* rows, Pack* upcoming) {
  const int gates = sizes_.gates, states = sizes_.states;
  const double dt = choice_.length();
  std::copy(rows + gates, rows + states, u_ + gates);
  const Pack first = move(rows, u_, upcoming, dt / 2);
  std::copy_n(rows, gates, u_);
  if (choice_.stages() == Stages::midpoint) return move(u_, rows, upcoming, dt);
  std::copy(u_ + gates, u_ + states, rows + gates);
  return 0.5 * (first + move(u_, rows, upcoming, dt / 2));
}

Pack PackStepper::advance_by_scheme(Pack* rows, Pack v, Pack stimulus) const {
  std::copy_n(rows, sizes_.states, u_);
  u_[sizes_.states] = v;
  const CellSystem<Pack, PackStepper> system{*this, job_.data.structure, constants_, stimulus, work_};
  take_steps(system, job_.method, choice_.length(), choice_.steps(), u_);
  std::copy_n(u_, sizes_.states, rows);
  return u_[sizes_.states];
}

Pack PackStepper::stride_by_scheme(Pack* rows, Pack v, Pack stimulus, Pack drift, Pack rate) const {
  std::copy_n(rows, sizes_.states, u_);
  u_[sizes_.states] = v;
  const CellSystem<Pack, PackStepper> system{*this, job_.data.structure, constants_, stimulus, work_};
  const Pack mean =
      take_stride(system, job_.method, choice_.stages(), choice_.length(), choice_.steps(), drift, rate, u_);
  std::copy_n(u_, sizes_.states, rows);
  return mean;
}

void PackStepper::voltage_row(Pack v, const Pack* c, Pack* row) const {
  mend_row(kinetics_, job_.data.structure.voltage, v, c, {}, row);
}

}  // namespace tawara::cell
