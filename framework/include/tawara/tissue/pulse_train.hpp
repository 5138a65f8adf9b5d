#pragma once

#include <optional>

namespace tawara {

/// Square pulses.
struct PulseTrain {
  double start = 0;
  double duration = 0;
  std::optional<double> period;
  std::optional<int> pulses;

  /// The share of an interval for which a pulse is on.
  double share_of(double from, double to) const;

  /// Throws InputError if the pulses overlap, or are several with no period.
  void require_sound() const;

  /// When a pulse next begins or ends; infinite if never.
  double next_edge_after(double time) const;
};

}  // namespace tawara
