#pragma once

#include "floating_parts.hpp"

namespace tawara::bidomain {

/// The currents f that stimuli leave to the extracellular space.
class Electrodes : public Stateful {
 public:
  /// Refuses currents that at any time have no way back.
  Electrodes(const std::vector<Injection>& injections, const FloatingParts& parts, const Mesh& mesh);

  /// Takes their means over an interval, so that a pulse delivers its whole charge. Says whether they
  /// changed.
  bool cover(double from, double to);

  /// At the owned nodes, in uA.
  const Vector& currents() const { return currents_; }

  void save_or_load(Archive& archive) override;

 private:
  void add_up();

  const std::vector<Injection>& injections_;
  std::vector<double> shares_;
  Vector currents_;
};

}  // namespace tawara::bidomain
