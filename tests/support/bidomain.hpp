#pragma once

#include <numeric>

#include "support/live_run.hpp"

namespace tawara::test {

/// A wave across a small sheet of TT06 with oblique fibers, whose two spaces differ in anisotropy.
inline constexpr const char* bidomain_sheet = R"({
  "mesh": [{"type": "box", "size": [4, 2], "h": 0.1}, {"type": "uniform_fibers", "direction": [2, 1, 0]}],
  "tissue": [{"cell": "tt06", "sigma_i": [0.3, 0.06], "sigma_e": [0.3, 0.2]}],
  "operator": {"type": "bidomain"},
  "integrator": {"type": "semi_implicit", "dt": 0.02},
  "stimuli": [{"where": {"type": "box", "min": [0, 0], "max": [1, 1]}, "duration": 2, "amplitude": 60}],
  "duration": 9,
  "observers": [{"type": "probes", "points": {"far": [4, 2, 0], "mid": [2.1, 0.93, 0]}, "every": 0.5}]
})";

/// Changes to it: a bath along one side, and a shock from there to the ground at the other end of the bath.
inline const Words shocked_bath{
    "mesh[0].size=[4, 3]", R"(tissue[1]={"where": {"type": "box", "min": [0, 2], "max": [4, 3]}, "bath": 1})",
    R"(operator.ground={"type": "box", "min": [3.5, 3], "max": [4, 3]})",
    R"(stimuli[1]={"where": {"type": "box", "min": [0, 3], "max": [0.5, 3]}, "into": "extracellular",
                   "start": 2.5, "duration": 1, "current": "50 uA"})"};

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// What an observer would read at the owned nodes.
inline std::vector<double> at_nodes(LiveRun& run, const std::string& name) {
  std::vector<int> nodes(run.mesh().owned_node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  const Vector values("values", nodes.size());
  run.domain().reader(name, nodes)(values);
  return to_host(values);
}

}  // namespace tawara::test
