#pragma once

#include <vector>

#include "tawara/tissue/tissue.hpp"

namespace tawara::singularities {

/// A phase singularity: the tip of a spiral wave.
struct Tip {
  Vec3 position;
  Vec3 axis;   // of unit length; the wave turns about it by the right-hand rule
  int charge;  // 1 if that is counterclockwise seen from above a flat sheet, or from the element's outside
};

/// The points of a surface round which the phase, the angle of (now, earlier), turns through a full circle.
/// Both are given at every node, ghosts too, as the distance of V from a threshold. Every rank must call it,
/// and gets all the tips in the order of their elements' ids.
std::vector<Tip> find_tips(const Mesh& mesh, const Tissue& tissue, const std::vector<double>& now,
                           const std::vector<double>& earlier);

}  // namespace tawara::singularities
