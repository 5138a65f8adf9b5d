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

/// The thresholds, in uA/uF, of one pulse at each selection of owned nodes, in the tissue as it starts.
/// Leaves out the regions that have none, and throws InputError if that is all of them. Collective.
std::vector<double> thresholds_of(const Domain& domain, const std::vector<Selection>& regions,
                                  double duration);

}  // namespace tawara
