#include "cells/pack_kernel.hpp"

#include "cells/mixed_stepper.hpp"
#include "cells/pack_stepper.hpp"

namespace tawara::cell {
namespace {

/// Advances a stretch of cells. A block whose cells agree on their substeps is advanced where it lies. The
/// cells of the others wait, by their number of substeps, until there are enough to fill a pack.
template <class Stepper>
class Tile {
 public:
  static constexpr int width = Stepper::width;

  Tile(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants)
      : stepper_(kinetics, job, constants), job_(job) {}

  void advance(int first, int last) {
    const int* by_cell = job_.substeps_by_cell;
    const auto substeps = [&](int cell) { return by_cell != nullptr ? by_cell[cell] : job_.substeps; };
    for (int cell = first; cell < last; cell += width) {
      const int cells = std::min(width, last - cell);
      const bool agree =
          by_cell == nullptr || std::count(by_cell + cell, by_cell + cell + cells, by_cell[cell]) == cells;
      if (agree && cells == width && stepper_.works_in_place()) {
        stepper_.advance(stepper_.rows_of(cell), stepper_.rows_of(cell + 2 * width), substeps(cell),
                         InARow{cell});
      } else {
        for (int i = 0; i < cells; ++i) enqueue(cell + i, substeps(cell + i));
      }
    }
    for (Queue& queue : queues_) {
      if (queue.size > 0) advance_queue(queue);
    }
  }

 private:
  struct Queue : LaneQueue<width> {
    int substeps = 0;
  };

  void enqueue(int cell, int substeps) {
    auto queue = std::find_if(queues_.begin(), queues_.end(),
                              [&](const Queue& each) { return each.substeps == substeps; });
    if (queue == queues_.end()) queue = queues_.insert(queue, {{}, substeps});
    queue->cells[queue->size++] = cell;
    if (queue->size == width) advance_queue(*queue);
  }

  void advance_queue(Queue& queue) {
    queue.fill_spare_lanes();
    const auto rows = stepper_.fetch(queue);
    stepper_.advance(rows, rows, queue.substeps, Listed{queue.cells});
    stepper_.put_back(queue);
    queue.size = 0;
  }

  Stepper stepper_;
  const AdvanceCells& job_;
  std::vector<Queue> queues_;
};

template <class Stepper>
void advance_ranges(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells,
                    const CellRange* ranges, int range_count) {
  constexpr int width = Stepper::width;
  int done = 0;
  for (int k = 0; k < range_count; ++k) {
    const int start = std::max(done, ranges[k].first / width * width);
    done = std::min(cells, (ranges[k].last + width - 1) / width * width);
    if (done <= start) continue;
    for_each_tile(done - start, [&](int first, int last) {
      Tile<Stepper>(kinetics, job, constants).advance(start + first, start + last);
    });
  }
}

}  // namespace

void advance_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells,
                   const std::vector<CellRange>* only) {
  if (job.substeps_by_cell != nullptr) kinetics.keep_step_tables(job.substeps);
  const CellRange all{0, cells};
  const auto advance =
      MixedStepper::takes(kinetics, job) ? advance_ranges<MixedStepper> : advance_ranges<PackStepper>;
  advance(kinetics, job, constants, cells, only != nullptr ? only->data() : &all,
          only != nullptr ? count(*only) : 1);
}

}  // namespace tawara::cell
