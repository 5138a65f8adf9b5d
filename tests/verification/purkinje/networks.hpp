#pragma once

#include <numeric>

#include "support/live_run.hpp"
#include "support/trial.hpp"

namespace tawara::test {

/// Every placement in both precisions, as changes to a pipeline.
inline Words placements() {
  Words all;
  for (const std::string placement : {"host", "hybrid", "device"}) {
    if (placement == "host" && !device_is_host) continue;
    for (const std::string precision : {"double", "mixed"}) {
      all.push_back(R"(integrator.solver={"type": "cholesky", "placement": ")" + placement +
                    R"(", "precision": ")" + precision + R"("})");
    }
  }
  return all;
}

/// Two loops, a node of degree 5 at (4, 0, 0), three ends, and a second part, in segments of unlike
/// lengths that point either way.
inline constexpr const char* tangle_obj = R"(
v 0 0 0
v 4 0 0
v 7 3 0
v 7 -2.3 0
v 11 0 0
v 4 1.01 3
v 15 0 0.5
v 0 6 0
v 3.3 6 0
l 1 2 3 5 7
l 5 4 2 6
l 5 2
l 8 9
)";

/// Stewart's cells on the tangle, whose file it writes.
inline std::string tangle(const Scratch& scratch) {
  return R"({
    "mesh": [{"type": "read", "check_size": false, "file": )" +
         quoted_json(scratch.write("tangle.obj", tangle_obj)) + R"(}, {"type": "refine", "h": 0.4}],
    "tissue": [{"include": "tissue/purkinje_stewart"}],
    "operator": "purkinje_cable",
    "integrator": {"type": "semi_implicit", "dt": 0.01},
    "stimuli": [{"where": {"type": "sphere", "center": [0, 0, 0], "radius": 3}, "duration": 2, "amplitude": 60}],
    "duration": 8,
    "observers": []
  })";
}

inline double charge_of(const Domain& domain) {
  const std::vector<double> capacitances = domain.spatial_operator().capacitances();
  const std::vector<double> v = to_host(domain.nodal_voltage());
  return domain.mesh().comm().sum(std::inner_product(v.begin(), v.end(), capacitances.begin(), 0.0));
}

}  // namespace tawara::test
