#pragma once

#include <cstdint>

#include "tawara/support/kokkos.hpp"

namespace tawara {

/// What an integrator must know of a model to choose its steps.
struct CellScales {
  double height = 0;        // of an action potential, in mV; none if the cell is passive
  double upstroke = 0;      // the height over the steepest rise, in ms
  double longest_step = 0;  // that the cell can take while it changes slowly
  int order = 1;            // of a stride, in V and the gates
};

/// Scales that suit both.
CellScales strictest(const CellScales& first, const CellScales& second);

/// Steps that differ from cell to cell. All arrays are by site.
///
/// A stride leaves V as it is, and gives the mean rate at which the cell's currents and stimulus would move
/// it.
struct Strides {
  using Level = std::int8_t;
  static constexpr int lowest_level = -20, highest_level = 20, idle = 127;

  /// At a level k of 0 or more, a cell takes one step of 2^k units. Below 0, it takes one unit in 2^-k steps.
  double unit = 0;
  const Level* levels = nullptr;

  const double* v = nullptr;
  const double* stimulus = nullptr;  // may be null
  const double* drift = nullptr;     // how fast diffusion moves V meanwhile
  double* rate = nullptr;            // on entry, that of the cell's last stride
  float* pace = nullptr;             // set to the greatest share of its size by which a state moves in a ms

  const int* sites = nullptr;  // of the batch's cells; null if they are all the sites, in order

  KOKKOS_FUNCTION int site(int cell) const { return sites != nullptr ? sites[cell] : cell; }
  KOKKOS_FUNCTION static int steps(int level) { return level < 0 ? 1 << -level : 1; }
  KOKKOS_FUNCTION double span(int level) const { return level < 0 ? unit : unit * (1 << level); }
  KOKKOS_FUNCTION double length(int level) const { return span(level) / steps(level); }
};

/// What an IonicModel may also be, so that its cells cost little while they change slowly.
class StridingModel {
 public:
  virtual ~StridingModel() = default;

  /// The same on every rank, with no communication.
  virtual CellScales scales() const = 0;

  /// If any state of a cell stops being finite, so does its rate.
  virtual void stride(const Strides& strides) = 0;
};

}  // namespace tawara
