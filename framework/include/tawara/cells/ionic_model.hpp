#pragma once

#include <optional>
#include <vector>

#include "tawara/cells/description.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara {

class Log;
struct CellSurroundings;

/// The cells of a batch from `first` up to, but not including, `last`.
struct CellRange {
  int first = 0;
  int last = 0;
};

struct CellStep {
  double dt = 0;
  int substeps = 1;              // that together make dt
  std::optional<Scheme> scheme;  // overrides the model's own
  Indices substeps_by_cell{};    // unless empty, each cell's own count, of which `substeps` is the most

  /// Unless null, the only cells that need the step, in rising order. A model may give it to others too.
  const std::vector<CellRange>* only = nullptr;
};

/// A batch of cells of one model. The batch holds every state but V.
///
/// Most models need not implement this themselves: see model_batch.hpp.
class IonicModel {
 public:
  using Interface = IonicModel;
  static constexpr const char* kind = "cell";

  struct Context {
    int cell_count;
    double cm;  // the tissue's capacitance in uF/cm^2, for models written per area
    Log* log = nullptr;
    CellSurroundings* surroundings = nullptr;  // null for cells that are in no tissue
  };

  virtual ~IonicModel() = default;

  virtual const ModelDescription& description() const = 0;

  /// Of each cell; empty if all have the description's.
  virtual std::vector<double> initial_voltages() const { return {}; }

  /// Moves the states and V together. The stimulus, in uA/uF, depolarizes if positive; it may be empty.
  /// If any state of a cell stops being finite, so does its V.
  virtual void advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) = 0;

  /// `wanted`, unless the cells are known to blow up at that step; and then the longest step that works.
  /// The same on every rank, with no communication.
  virtual double stable_step(double wanted, std::optional<Scheme> /*scheme*/ = {}) const { return wanted; }

  /// Gives a state or current, numbered as in `recordable`, of the listed cells.
  virtual void read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const = 0;

  /// Sets one state of every cell.
  virtual void set_state(int state, const ConstVector& values) = 0;

  /// Sets one state of the listed cells.
  virtual void write(int /*state*/, const Indices& /*cells*/, const ConstVector& /*values*/) {
    throw InputError("this cell model cannot set the states of chosen cells, which this method needs.");
  }
};

}  // namespace tawara
