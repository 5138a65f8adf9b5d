#include "cells/pack_kernel.hpp"

#include "cells/host_work.hpp"
#include "cells/pack_stepper.hpp"

namespace tawara::cell {
namespace {

/// Spare lanes copy the first, and so behave as a real cell does.
TAWARA_ALWAYS_INLINE Pack load(const double* from, int cells) {
  if (cells == lanes) return Pack::load(from);
  Pack pack = *from;
  for (int i = 1; i < cells; ++i) pack.value[i] = from[i];
  return pack;
}

/// Advances a stretch of cells. A block whose cells agree on their substeps is advanced where it lies. The
/// cells of the others wait, by their number of substeps, until there are enough to fill a pack.
class Tile {
 public:
  Tile(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants)
      : stepper_(kinetics, job, constants), job_(job), own_(job.data.own) {}

  void advance(int first, int last) {
    const int* substeps = job_.substeps_by_cell;
    for (int cell = first; cell < last; cell += lanes) {
      const int cells = std::min(lanes, last - cell);
      if (substeps == nullptr) {
        advance_block(cell, cells, job_.substeps);
      } else if (std::count(substeps + cell, substeps + cell + cells, substeps[cell]) == cells) {
        advance_block(cell, cells, substeps[cell]);
      } else {
        for (int i = 0; i < cells; ++i) enqueue(cell + i, substeps[cell + i]);
      }
    }
    for (Queue& queue : queues_) {
      if (queue.size > 0) advance_queue(queue);
    }
  }

 private:
  struct Queue {
    int substeps;
    int size;
    int cells[lanes];
  };

  TAWARA_ALWAYS_INLINE void advance_block(int first, int cells, int substeps) {
    const Pack stimulus = job_.stimulus != nullptr ? load(job_.stimulus + first, cells) : Pack(0);
    const int block = first / lanes;
    const Pack v = stepper_.advance(own_.packs(block), own_.packs(std::min(block + 2, own_.blocks() - 1)),
                                    load(job_.v + first, cells), stimulus, substeps);
    if (cells == lanes) return v.store(job_.v + first);
    for (int i = 0; i < cells; ++i) job_.v[first + i] = v.value[i];
  }

  void enqueue(int cell, int substeps) {
    auto queue = std::find_if(queues_.begin(), queues_.end(),
                              [&](const Queue& each) { return each.substeps == substeps; });
    if (queue == queues_.end()) queue = queues_.insert(queue, {substeps, 0, {}});
    queue->cells[queue->size++] = cell;
    if (queue->size == lanes) advance_queue(*queue);
  }

  void advance_queue(Queue& queue) {
    std::fill(queue.cells + queue.size, queue.cells + lanes, queue.cells[0]);
    Pack *rows = stepper_.spare_rows(), v = 0, stimulus = 0;
    double* homes[lanes];
    for (int i = 0; i < lanes; ++i) {
      const int cell = queue.cells[i];
      homes[i] = own_.values().data() + own_.place(cell, 0);
      v.value[i] = job_.v[cell];
      if (job_.stimulus != nullptr) stimulus.value[i] = job_.stimulus[cell];
    }
    const int row_count = own_.rows(), states = job_.data.structure.sizes.states;
    for (int row = 0; row < row_count; ++row) {
      Pack gathered;
      for (int i = 0; i < lanes; ++i) gathered.value[i] = homes[i][row * lanes];
      rows[row] = gathered;
    }
    v = stepper_.advance(rows, rows, v, stimulus, queue.substeps);
    for (int row = 0; row < states; ++row) {
      for (int i = 0; i < lanes; ++i) homes[i][row * lanes] = rows[row].value[i];
    }
    for (int i = 0; i < lanes; ++i) job_.v[queue.cells[i]] = v.value[i];
    queue.size = 0;
  }

  PackStepper stepper_;
  const AdvanceCells& job_;
  const StateArray& own_;
  std::vector<Queue> queues_;
};

}  // namespace

void advance_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells) {
  if (job.substeps_by_cell != nullptr) kinetics.keep_step_tables(job.substeps);
  for_each_tile(cells, [&](int first, int last) { Tile(kinetics, job, constants).advance(first, last); });
}

void advance_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells,
                   const std::vector<CellRange>& ranges) {
  if (job.substeps_by_cell != nullptr) kinetics.keep_step_tables(job.substeps);
  int done = 0;
  for (const CellRange& range : ranges) {
    const int start = std::max(done, range.first / lanes * lanes);
    done = std::min(cells, (range.last + lanes - 1) / lanes * lanes);
    if (done <= start) continue;
    for_each_tile(done - start, [&](int first, int last) {
      Tile(kinetics, job, constants).advance(start + first, start + last);
    });
  }
}

}  // namespace tawara::cell
