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
      constants_(
          thread_work<FloatPack>(kinetics.sizes().constants() + kinetics.sizes().columns() + gates_.rows)),
      row_(constants_ + kinetics.sizes().constants()),
      start_(thread_work<Pack>(4 * others_.rows)),
      fetched_{row_ + kinetics.sizes().columns(), {start_ + 2 * others_.rows, start_ + 3 * others_.rows}} {
  std::copy_n(job.data.constants, kinetics.sizes().constants(), constants_);
  at_.row = row_;
  at_.c = constants_;
  at_.curves = kinetics.float_curves();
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
