#pragma once

#include <optional>

#include "cells/population.hpp"

namespace tawara::cell {

struct Stepping {
  Scheme scheme;
  double dt;

  /// The whole number of steps that comes nearest to a duration; at least one.
  double whole_steps(double duration) const { return dt * std::max(1.0, std::round(duration / dt)); }
};

/// A few uncoupled cells, to try things on.
class Bench {
 public:
  Bench(const Kinetics& kinetics, const std::vector<OneCell>& cells, Stepping stepping,
        Precision precision = Precision::full);

  /// In equal steps that are no longer than the bench's. The stimulus is by cell, or empty.
  void run(double duration, const std::vector<double>& stimulus = {});

  std::vector<double> voltages() const { return to_host(v_); }

  /// The states and then V, of each cell.
  std::vector<std::vector<double>> vectors() const;

 private:
  Population cells_;
  Stepping stepping_;
  Vector v_;
};

/// Whether a cell on its own could have this V without having blown up.
inline bool is_plausible(double v) { return std::abs(v) < 250; }

/// Whether the first is within reach of the second, allowing a shift of one sample. An empty one is not.
bool traces_agree(const std::vector<double>& first, const std::vector<double>& second, double within);

/// How a cell answers a pulse. The charge of a pulse is given as the rise of V that it would cause alone.
struct Excitation {
  double threshold;  // the least charge tried that excites, in mV; each is 1.4 times the last
  double height;     // of the action potential, in mV
};

/// Nothing if the cell is passive. A cell that blows up counts as excited.
std::optional<Excitation> excite(const Kinetics& kinetics, const OneCell& cell, Stepping stepping,
                                 double duration);

}  // namespace tawara::cell
