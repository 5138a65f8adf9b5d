#pragma once

#include "tawara/fem/corrected_diffusion.hpp"

namespace tawara {

struct BoxMatrices {
  std::vector<double> masses;
  LinkedMatrix stiffness;
};

/// M and K p(J) of a CorrectedDiffusion, for a mesh that has grid rows.
BoxMatrices corrected_box_matrices(const Mesh& mesh, const Medium& medium);

}  // namespace tawara
