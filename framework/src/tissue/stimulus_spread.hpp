#pragma once

#include "tawara/tissue/stimuli.hpp"

namespace tawara {

/// What a stimulus gives to each of the owned nodes that it reaches.
struct StimulusSpread {
  std::vector<int> nodes;
  std::vector<double> amplitudes;  // uA/uF; zero while they wait for a threshold
  std::vector<double> currents;    // uA; left empty for an amplitude across the membrane
};

StimulusSpread spread_of(const StimulusEntry& entry, const Mesh& mesh, const Tissue& tissue);

}  // namespace tawara
