#pragma once

#include <cmath>

#include "support/trial.hpp"

namespace tawara::test {

/// A wave along a cable of 61 nodes, of which every fourth is coarse. The probe "between" is at a fine one.
inline constexpr const char* strip = R"({
  "mesh": [{"type": "box", "size": [6], "h": 0.1}],
  "tissue": [{"cell": {"type": "noble1998"}, "diffusion": 0.1}],
  "integrator": {"type": "multiscale", "dt": 0.02, "dt_slow": 0.2, "h_slow": 0.4},
  "stimuli": [{"where": {"type": "box", "min": [-9, -9, -9], "max": [1, 9, 9]}, "duration": 2, "amplitude": 60}],
  "duration": 20,
  "observers": [{"type": "probes", "points": {"between": [3, 0, 0], "far": [5.6, 0, 0]}, "threshold": -20}]
})";

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The same steps with every state at every node.
inline Words on_one_mesh(const Words& changes) {
  return changes + Words{R"(integrator={"type": "semi_implicit", "dt": 0.02})"};
}

/// Of activation at the far probe.
inline double relative_error(const Trial& trial, const Trial& reference) {
  EXPECT_TRUE(trial.finished());
  EXPECT_TRUE(reference.finished());
  return std::abs(trial.activation("far") / reference.activation("far") - 1);
}

}  // namespace tawara::test
