#pragma once

#include "tawara/geometry/points.hpp"
#include "tawara/simulation/domain.hpp"

namespace tawara::ecg {

/// The unbounded, uniform conductor in which the tissue and the electrodes lie.
struct Conductor {
  double sigma = 0;
  double radius = 0;
  double thickness = 0;
  double cross_section = 0;

  void declare(Parameters& parameters);
};

/// phi(e) = -1 / (4 pi sigma) times the integral of (sigma_i grad V) . grad (1 / |x - e|) over the tissue,
/// as a weight for each node and electrode.
class LeadField {
 public:
  LeadField(const Domain& domain, const Conductor& conductor, const Points& electrodes);

  /// At each electrode, in mV; the same to the last bit on any number of ranks.
  std::vector<double> potentials(const ConstVector& v) const;

 private:
  struct Electrode {
    ConstVector weights;
    double rounder;
  };

  Comm comm_;
  std::vector<Electrode> electrodes_;
};

}  // namespace tawara::ecg
