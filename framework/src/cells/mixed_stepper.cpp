#include "cells/mixed_stepper.hpp"

namespace tawara::cell {

MixedStepper::MixedStepper(const Kinetics& kinetics, const AdvanceCells& job, const Pack* /*constants*/)
    : equations_(kinetics.equations()),
      job_(job),
      gates_{reinterpret_cast<FloatPack*>(job.data.gates), kinetics.sizes().gates},
      others_{job.data.own.packs(0), job.data.own.rows()},
      other_count_(kinetics.sizes().states - gates_.rows),
      last_cell_(job.data.own.blocks() * lanes - 1),
      choice_(kinetics, job),
      constants_(thread_work<FloatPack>(kinetics.sizes().constants() + kinetics.sizes().columns() +
                                        2 * gates_.rows)),
      row_(constants_ + kinetics.sizes().constants()),
      start_(thread_work<Pack>(6 * others_.rows)),
      fetched_{row_ + kinetics.sizes().columns(), {start_ + 2 * others_.rows, start_ + 3 * others_.rows}},
      middle_{fetched_.gates + gates_.rows, {start_ + 4 * others_.rows, start_ + 5 * others_.rows}} {
  std::copy_n(job.data.constants, kinetics.sizes().constants(), constants_);
  at_.row = row_;
  at_.c = constants_;
  at_.curves = kinetics.float_curves();
}

FloatPack MixedStepper::move_in_two_stages() {
  const Rows rows = at_.now;
  const double dt = at_.step;
  const auto copy_others = [&](const Rows& from, const Rows& to) {
    for (const int half : {0, 1}) std::copy_n(from.others[half], other_count_, to.others[half]);
  };
  copy_others(rows, middle_);
  at_.now = middle_;
  at_.step = dt / 2;
  const FloatPack first = move();

  const bool takes_halves = choice_.stages() == Stages::halves;
  if (takes_halves) copy_others(middle_, rows);
  at_.seen = {rows.gates, {middle_.others[0], middle_.others[1]}};
  at_.now = rows;
  at_.step = takes_halves ? dt / 2 : dt;
  const FloatPack second = move();
  at_.seen = rows;
  at_.step = dt;
  return takes_halves ? 0.5 * (first + second) : second;
}

MixedStepper::Rows MixedStepper::fetch(const LaneQueue<width>& queue) const {
  gates_.fetch(queue.cells, fetched_.gates);
  for (const int half : {0, 1}) others_.fetch(queue.cells + half * lanes, fetched_.others[half]);
  return fetched_;
}

void MixedStepper::put_back(const LaneQueue<width>& queue) const {
  gates_.put_back(fetched_.gates, gates_.rows, queue.cells, queue.size);
  for (const int half : {0, 1}) {
    others_.put_back(fetched_.others[half], other_count_, queue.cells + half * lanes,
                     std::min(queue.size - half * lanes, lanes));
  }
}

}  // namespace tawara::cell
