#pragma once

#include "tawara/input/codecs.hpp"
#include "tawara/mesh/mesh.hpp"

namespace tawara::ecg {

/// How the ventricles lie in a chest that the user does not have.
struct Torso {
  double down = 40, forward = 45, roll = 0;
  std::optional<double> scale;

  void declare(Parameters& parameters);

  /// The ten standard electrodes, in the mesh's coordinates. Throws InputError unless the mesh has the
  /// coordinates of two ventricles.
  Named<Vec3> electrodes(const Mesh& mesh) const;
};

}  // namespace tawara::ecg
