#include <array>

#include "cells/host_work.hpp"
#include "cells/lane_queue.hpp"
#include "cells/pack_kernel.hpp"
#include "cells/pack_stepper.hpp"

namespace tawara::cell {
namespace {

using Levels = std::array<Strides::Level, lanes>;

bool are_all(const Levels& levels, Strides::Level level) {
  Levels same;
  same.fill(level);
  return std::memcmp(levels.data(), same.data(), lanes) == 0;
}

/// Takes the strides of a stretch of cells. A block whose cells agree on their level is advanced where it
/// lies. The cells of the others wait, by level, until there are enough to fill a pack.
class StrideTile {
 public:
  StrideTile(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants)
      : stepper_(kinetics, job, constants),
        strides_(job.strides),
        own_(job.data.own),
        states_(kinetics.sizes().states) {}

  void advance(int first, int last) {
    for (int cell = first; cell < last; cell += lanes) {
      const Levels levels = levels_from(cell, std::min(lanes, last - cell));
      if (are_all(levels, Strides::idle)) continue;
      if (are_all(levels, levels[0])) {
        advance_block(cell, levels[0]);
        continue;
      }
      for (int i = 0; i < lanes; ++i) {
        if (levels[i] == Strides::idle) continue;
        LaneQueue& queue = queues_[levels[i] - Strides::lowest_level];
        queue.push(cell + i);
        if (queue.is_full()) advance_queue(queue, levels[i]);
      }
    }
    for (int k = 0; k < count(queues_); ++k) {
      if (queues_[k].size() > 0) advance_queue(queues_[k], k + Strides::lowest_level);
    }
  }

 private:
  TAWARA_ALWAYS_INLINE Levels levels_from(int first, int cells) const {
    Levels levels;
    if (cells == lanes && is_in_a_row(first)) {
      std::memcpy(levels.data(), strides_.levels + strides_.site(first), lanes);
    } else {
      levels.fill(Strides::idle);
      for (int i = 0; i < cells; ++i) levels[i] = strides_.levels[strides_.site(first + i)];
    }
    return levels;
  }

  /// Whether a whole block's sites follow one another.
  bool is_in_a_row(int first) const {
    return strides_.site(first + lanes - 1) - strides_.site(first) == lanes - 1;
  }

  TAWARA_ALWAYS_INLINE void advance_block(int first, int level) {
    const int block = first / lanes;
    Pack *rows = own_.packs(block), *upcoming = own_.packs(std::min(block + 2, own_.blocks() - 1));
    if (!is_in_a_row(first))
      return advance_sites(rows, upcoming, level, [&](int lane) { return first + lane; });
    const int site = strides_.site(first);
    const Pack stimulus = strides_.stimulus != nullptr ? Pack::load(strides_.stimulus + site) : Pack(0);
    const auto [rate, pace] =
        stepper_.stride(rows, upcoming, level, Pack::load(strides_.v + site), stimulus,
                        Pack::load(strides_.drift + site), Pack::load(strides_.rate + site));
    rate.store(strides_.rate + site);
    for (int lane = 0; lane < lanes; ++lane)
      strides_.pace[site + lane] = static_cast<float>(pace.value[lane]);
  }

  void advance_queue(LaneQueue& queue, int level) {
    Pack* rows = stepper_.spare_rows();
    queue.fetch(own_, rows);
    const Pack* upcoming = own_.packs(std::min(queue.cell(queue.size() - 1) / lanes + 1, own_.blocks() - 1));
    advance_sites(rows, upcoming, level, [&](int lane) { return queue.cell(lane); });
    queue.put_back(rows, states_, own_);
    queue.clear();
  }

  template <class CellIn>
  TAWARA_ALWAYS_INLINE void advance_sites(Pack* rows, const Pack* upcoming, int level,
                                          const CellIn& cell_in) {
    int sites[lanes];
    for (int lane = 0; lane < lanes; ++lane) sites[lane] = strides_.site(cell_in(lane));
    const auto gathered = [&](const double* values) {
      Pack pack = 0;
      for (int lane = 0; lane < lanes; ++lane) pack.value[lane] = values[sites[lane]];
      return pack;
    };
    const Pack stimulus = strides_.stimulus != nullptr ? gathered(strides_.stimulus) : Pack(0);
    const auto [rate, pace] = stepper_.stride(rows, upcoming, level, gathered(strides_.v), stimulus,
                                              gathered(strides_.drift), gathered(strides_.rate));
    for (int lane = 0; lane < lanes; ++lane) {
      strides_.rate[sites[lane]] = rate.value[lane];
      strides_.pace[sites[lane]] = static_cast<float>(pace.value[lane]);
    }
  }

  PackStepper stepper_;
  Strides strides_;
  const StateArray& own_;
  int states_;
  std::array<LaneQueue, Strides::highest_level - Strides::lowest_level + 1> queues_;
};

}  // namespace

void stride_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells) {
  constexpr int usual_levels = 12;
  kinetics.keep_step_tables(usual_levels);
  for_each_tile(cells,
                [&](int first, int last) { StrideTile(kinetics, job, constants).advance(first, last); });
}

}  // namespace tawara::cell
