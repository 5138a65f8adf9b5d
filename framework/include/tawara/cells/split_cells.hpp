#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "tawara/cells/fast_jobs.hpp"

namespace tawara::cell {

class Kinetics;
class Population;
struct OneCell;

/// What a batch would make its cells from, after all changes and pre-pacing.
struct Makings {
  const Kinetics& kinetics;  // lasts as long as the batch
  Scheme scheme;
  const std::vector<OneCell>& samples;  // the same on every rank
  int cells;
  bool is_uniform;
  std::function<OneCell(int)> cell_at;
};

/// Cells that all have their model's fast part, and of which only a few have every state.
///
/// Those few, the whole cells, are numbered on their own. They give the slow current and the factors, which
/// the caller spreads to all cells.
class SplitCells {
 public:
  /// With `has_instant_current`, each cell also evaluates at its own V the slow current of a cell whose
  /// states stay as they began, and the slow current that is held is only what differs from that.
  SplitCells(const Makings& makings, const std::vector<int>& whole_cells, bool has_instant_current);
  ~SplitCells();

  const FastEquations& equations() const { return equations_; }

  /// The slope of the slow current by V in a cell as it begins, in 1/ms.
  double resting_conductance() const { return resting_conductance_; }

  /// The rows of each cell: the fast states, and then those that are held.
  const StateArray& own() const { return data_.own; }
  int first_held() const { return count(equations_.states); }
  int held_count() const { return 1 + equations_.factors; }

  /// Writes `held_count` numbers for each whole cell. Its V and stimulus are by whole cell.
  void find_slow_part(double dt, const ConstVector& v, const ConstVector& stimulus, const Vector& held);
  void advance_whole(double dt, const Vector& v, const ConstVector& stimulus) const;
  void read_whole(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const;
  void set_whole_state(int state, const ConstVector& values) const;

  void advance_fast(double dt, const Vector& v, const ConstVector& stimulus);

  /// A fast current, or else the total.
  void read_current(int current, const Indices& cells, const ConstVector& v, const Vector& values) const;

 private:
  std::vector<double> fast_rows(const OneCell& cell, int intervals) const;
  void tabulate(const Makings& makings, bool has_instant_current);
  void fill(const Makings& makings);
  void use_step(double dt);
  void find_slow_part(const Population& cells, int size, const ConstVector& v, const ConstVector& stimulus,
                      const Vector& held) const;

  const Kinetics& kinetics_;
  const FastEquations& equations_;
  Scheme scheme_;
  int cells_;
  int whole_count_;
  int gates_;
  double resting_conductance_ = 0;
  std::unique_ptr<Population> whole_;
  std::vector<double> rate_rows_;  // as the table, but with the gates' rates
  Vector step_rows_;
  ConstVector constants_;
  Indices varying_;
  FastData data_{};
};

}  // namespace tawara::cell
