#pragma once

#include "tawara/mesh/selector.hpp"

namespace tawara {

class Domain;
class Log;

/// Sets the amplitude of each of a domain's stimuli that is given as a multiple of its diastolic threshold.
///
/// The trials run on an excerpt of the mesh around the stimulus, and leave the domain's state alone.
/// Throws InputError if a stimulus has no threshold.
void find_thresholds(Domain& domain, Log& log);

/// The threshold, in uA/uF, of one pulse at the selected owned nodes of the tissue as it starts. Collective.
double threshold_of(const Domain& domain, const Selection& region, double duration);

}  // namespace tawara
