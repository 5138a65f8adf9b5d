#pragma once

#include "cells/lanes.hpp"
#include "cells/step_tables.hpp"

namespace tawara::cell {

/// As PackStepper, for tabulated Rush-Larsen steps in mixed precision.
class MixedStepper {
 public:
  static constexpr int width = FloatPack::width;
  using Rows = MixedStep::States;

  static bool takes(const Kinetics& kinetics, const AdvanceCells& job) {
    return job.data.is_mixed && is_tabulated(kinetics, job) &&
           (job.substeps_by_cell == nullptr || job.substeps <= Kinetics::most_tabulated_substeps);
  }

  MixedStepper(const Kinetics& kinetics, const AdvanceCells& job, const Pack* /*constants*/);

  static bool works_in_place() { return true; }

  Rows rows_of(int cell) const {
    const int first = std::min(cell, last_cell_) / width * width;
    return {gates_.of(first), {others_.of(first), others_.of(first + lanes)}};
  }

  Rows fetch(const LaneQueue<width>& queue) const;
  void put_back(const LaneQueue<width>& queue) const;

  template <class Places>
  TAWARA_ALWAYS_INLINE void advance(const Rows& rows, const Rows& upcoming, int substeps,
                                    const Places& places) {
    prepare(rows, upcoming, substeps, job_.stimulus != nullptr ? load(job_.stimulus, places) : FloatPack(0));
    const Pack low = places.load(job_.v, 0), high = places.load(job_.v, 1);
    const FloatPack start = narrowed(low, high);
    FloatPack change = 0;
    for (int substep = 0; substep < substeps; ++substep) {
      look_up(start + change, nullptr);
      change += at_.step * move();
    }
    places.store(low + widened<0>(change), job_.v, 0);
    places.store(high + widened<1>(change), job_.v, 1);
  }

  template <class Places>
  TAWARA_ALWAYS_INLINE void stride(const Rows& rows, const Rows& upcoming, int level, const Places& places) {
    const Strides& strides = job_.strides;
    prepare(rows, upcoming, level,
            strides.stimulus != nullptr ? load(strides.stimulus, places) : FloatPack(0));
    const FloatPack drift = load(strides.drift, places);
    FloatPack v = load(strides.v, places), rate = load(strides.rate, places), total = 0;
    for (const int half : {0, 1}) std::copy_n(rows.others[half], other_count_, start_ + half * other_count_);
    for (int substep = 0; substep < choice_.steps(); ++substep) {
      look_up(v + at_.step / 2 * (drift + rate), rows.gates);
      total += rate = choice_.stages() == Stages::one ? move() : move_in_two_stages();
      v += at_.step * (drift + rate);
    }
    rate = total * (at_.step * choice_.per_span());
    places.store(widened<0>(rate), strides.rate, 0);
    places.store(widened<1>(rate), strides.rate, 1);
    for (const int half : {0, 1}) {
      Pack share = 0;
      for (int k = 0; k < other_count_; ++k)
        share = max(share, abs(rows.others[half][k] - start_[half * other_count_ + k]) *
                               job_.per_size[gates_.rows + k]);
      places.store(share * choice_.per_span(), strides.pace, half);
    }
  }

 private:
  template <class Places>
  static TAWARA_ALWAYS_INLINE FloatPack load(const double* from, const Places& places) {
    return narrowed(places.load(from, 0), places.load(from, 1));
  }

  TAWARA_ALWAYS_INLINE void prepare(const Rows& rows, const Rows& upcoming, int kind, FloatPack stimulus) {
    for (int k = 0; k < job_.data.varying_count; ++k)
      constants_[job_.data.varying[k]] =
          narrowed(rows.others[0][other_count_ + k], rows.others[1][other_count_ + k]);
    choice_.choose(kind);
    at_.stimulus = stimulus;
    at_.step = choice_.length();
    at_.seen = at_.now = rows;
    at_.upcoming = upcoming;
  }

  TAWARA_ALWAYS_INLINE void look_up(FloatPack v, FloatPack* gates) {
    if (!equations_.look_up_floats(choice_.table()->table, v, row_, gates))
      choice_.mend(v, constants_, row_, gates);
    at_.v = v;
  }

  TAWARA_ALWAYS_INLINE FloatPack move() {
    const FloatPack current = equations_.mixed_step(at_);
    return at_.stimulus - current;
  }

  FloatPack move_in_two_stages();

  MixedStep at_{};
  const Equations& equations_;
  const AdvanceCells& job_;
  Blocks<FloatPack> gates_;
  Blocks<Pack> others_;  // and the cells' own constants
  int other_count_;
  int last_cell_;
  StepChoice<FloatPack> choice_;
  FloatPack* constants_;
  FloatPack* row_;
  Pack* start_;
  Rows fetched_;
  Rows middle_;
};

}  // namespace tawara::cell
