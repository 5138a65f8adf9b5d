#pragma once

#include "cells/bench.hpp"

namespace tawara::cell {

/// Learns about a model by trying one stimulated beat of a few specimen cells.
class Trials {
 public:
  /// The kinetics must outlive it.
  Trials(Kinetics& kinetics, std::vector<OneCell> specimens, double default_step);

  /// Call it before stepping. The generalized Rush-Larsen scheme has the stiff states found, once.
  void prepare(Scheme scheme);

  /// As IonicModel::stable_step.
  double stable_step(double wanted, Scheme scheme);

  /// Whether a beat is the same in mixed precision as in double.
  bool bears_mixed_precision(Scheme scheme);

  /// Found once, so always ask about the same scheme.
  const Striding& striding(Scheme scheme);

 private:
  using Watch = std::function<void(const OneCell&)>;

  bool survives(Stepping stepping, const Watch& watch = {}) const;
  bool survives(const OneCell& cell, Stepping stepping, const Watch& watch) const;

  Kinetics& kinetics_;
  std::vector<OneCell> specimens_;
  double default_step_;
  bool knows_stiffness_ = false;
  std::optional<Striding> striding_;
};

}  // namespace tawara::cell
