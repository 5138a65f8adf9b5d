#include <array>

#include "cells/mixed_stepper.hpp"
#include "cells/pack_kernel.hpp"
#include "cells/pack_stepper.hpp"

namespace tawara::cell {
namespace {

/// Takes the strides of a stretch of cells. A block whose cells agree on their level is advanced where it
/// lies. The cells of the others wait, by level, until there are enough to fill a pack.
template <class Stepper>
class StrideTile {
 public:
  StrideTile(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants)
      : stepper_(kinetics, job, constants), strides_(job.strides) {}

  void advance(int first, int last) {
    for (int cell = first; cell < last; cell += width) {
      const Levels levels = levels_from(cell, std::min(width, last - cell));
      if (are_all(levels, Strides::idle)) continue;
      if (are_all(levels, levels[0]) && stepper_.works_in_place()) {
        advance_block(cell, levels[0]);
        continue;
      }
      for (int i = 0; i < width; ++i) {
        if (levels[i] == Strides::idle) continue;
        LaneQueue<width>& queue = queues_[levels[i] - Strides::lowest_level];
        queue.cells[queue.size++] = cell + i;
        if (queue.size == width) advance_queue(queue, levels[i]);
      }
    }
    for (int k = 0; k < count(queues_); ++k) {
      if (queues_[k].size > 0) advance_queue(queues_[k], k + Strides::lowest_level);
    }
  }

 private:
  static constexpr int width = Stepper::width;
  using Levels = std::array<Strides::Level, width>;

  static bool are_all(const Levels& levels, Strides::Level level) {
    Levels same;
    same.fill(level);
    return std::memcmp(levels.data(), same.data(), width) == 0;
  }

  TAWARA_ALWAYS_INLINE Levels levels_from(int first, int cells) const {
    Levels levels;
    if (cells == width && is_in_a_row(first)) {
      std::memcpy(levels.data(), strides_.levels + strides_.site(first), width);
    } else {
      levels.fill(Strides::idle);
      for (int i = 0; i < cells; ++i) levels[i] = strides_.levels[strides_.site(first + i)];
    }
    return levels;
  }

  /// Whether a whole block's sites follow one another.
  bool is_in_a_row(int first) const {
    return strides_.site(first + width - 1) - strides_.site(first) == width - 1;
  }

  TAWARA_ALWAYS_INLINE void advance_block(int first, int level) {
    const auto rows = stepper_.rows_of(first), upcoming = stepper_.rows_of(first + 2 * width);
    if (is_in_a_row(first)) return stepper_.stride(rows, upcoming, level, InARow{strides_.site(first)});
    stride_at(rows, upcoming, level, strides_.sites + first);
  }

  void advance_queue(LaneQueue<width>& queue, int level) {
    queue.fill_spare_lanes();
    int sites[width];
    for (int lane = 0; lane < width; ++lane) sites[lane] = strides_.site(queue.cells[lane]);
    stride_at(stepper_.fetch(queue), stepper_.rows_of(queue.cells[queue.size - 1] + width), level, sites);
    stepper_.put_back(queue);
    queue.size = 0;
  }

  void stride_at(typename Stepper::Rows rows, typename Stepper::Rows upcoming, int level, const int* sites) {
    stepper_.stride(rows, upcoming, level, Listed{sites});
  }

  Stepper stepper_;
  Strides strides_;
  std::array<LaneQueue<width>, Strides::highest_level - Strides::lowest_level + 1> queues_;
};

}  // namespace

void stride_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells) {
  constexpr int usual_levels = 12;
  kinetics.keep_step_tables(usual_levels);
  for_each_tile(cells, [&](int first, int last) {
    if (MixedStepper::takes(kinetics, job))
      return StrideTile<MixedStepper>(kinetics, job, constants).advance(first, last);
    StrideTile<PackStepper>(kinetics, job, constants).advance(first, last);
  });
}

}  // namespace tawara::cell
