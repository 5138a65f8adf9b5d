#pragma once

#include "extracellular.hpp"
#include "membrane.hpp"

namespace tawara::bidomain {

/// What observers can read besides V, at the nodes.
class Recordings {
 public:
  Recordings(const Equations& equations, const Membrane& membrane, Extracellular& extracellular)
      : equations_(equations), membrane_(membrane), extracellular_(extracellular) {}

  static std::vector<std::string> on_request() { return {"phi_i", "j_e", "j_e_x", "j_e_y", "j_e_z"}; }

  /// "phi_e" or one of those. It lasts until the next call.
  ConstVector read(const std::string& name, const ConstVector& v);

 private:
  const Vector& current_density(int axis, const Vector& phi);

  const Equations& equations_;
  const Membrane& membrane_;
  Extracellular& extracellular_;
  std::array<std::unique_ptr<LinearMap>, 3> current_maps_;
  std::array<Vector, 3> currents_;
  Vector result_;
};

}  // namespace tawara::bidomain
