#pragma once

namespace tawara::test {

/// A cubic front across oblique fibers, on 5 x 4 subdomains.
inline constexpr const char* cubic_subdomains = R"({
  "mesh": [{"type": "subdomain_grid", "size": [5, 4], "subdomains": [5, 4], "elements": 3, "level": 3},
           {"type": "uniform_fibers", "direction": [2, 1, 0]}],
  "tissue": [{"cell": "cubic", "sigma": [0.12, 0.05], "chi": 100}],
  "integrator": {"type": "mortar", "dt": 0.02, "theta": 1},
  "stimuli": [{"where": {"type": "box", "min": [0, 0, 0], "max": [0.6, 0.6, 9]}, "duration": 1, "amplitude": 100}],
  "duration": 16,
  "observers": [{"type": "probes", "points": {"p": [2.51, 1.7, 0]}, "threshold": 50},
                {"type": "maps", "threshold": 50}]
})";

/// Diffusion alone, on 5 x 5 subdomains of which those in a cross are refined, and no others ever.
inline constexpr const char* fixed_subdomains = R"({
  "mesh": [{"type": "subdomain_grid", "size": [1, 1], "subdomains": [5, 5], "elements": 3, "level": 3},
           {"type": "uniform_fibers", "direction": [3, 2, 1]}],
  "tissue": [{"cell": {"type": "linear", "p": 0}, "diffusion": [0.1, 0.03]}],
  "integrator": {"type": "mortar", "dt": 0.01, "threshold": 1e9, "solver": {"tolerance": 1e-13},
                 "always_refined": {"type": "union", "of": [
                   {"type": "box", "min": [0.4, 0, 0], "max": [0.6, 1, 0.6]},
                   {"type": "box", "min": [0, 0.4, 0], "max": [1, 0.6, 0.4]}]}},
  "duration": 1,
  "observers": []
})";

}  // namespace tawara::test
