#pragma once

#include "tawara/fem/corrected_diffusion.hpp"
#include "tawara/tissue/tissue.hpp"

namespace tawara::monodomain {

/// The terms of M dV/dt = -K V, with M weighted by the capacitance per volume and K by the conductivity.
struct Forms {
  const Mesh& mesh;
  const Tissue& tissue;
  double consistent_share;  // of M; the rest is lumped

  /// A weighted sum of M and K.
  BilinearForm sum(double mass, double stiffness) const;

  Medium medium() const;

  /// Not collective.
  void require_conductivities() const;
};

}  // namespace tawara::monodomain
