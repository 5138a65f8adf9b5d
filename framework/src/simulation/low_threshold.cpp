#include "tawara/simulation/low_threshold.hpp"

#include <fmt/core.h>

namespace tawara {

void warn_of_low_threshold(const Domain& domain, double threshold, const std::string& observer, Log& log) {
  constexpr double clearance = 0.1;  // mV; small enough for models whose whole swing is 1
  const std::vector<double> v = to_host(domain.nodal_voltage());
  GlobalId majority = 0;
  for (int node = 0; node < count(v); ++node) {
    if (domain.tissue().has_cells(node)) majority += v[node] > threshold - clearance ? 1 : -1;
  }
  if (domain.mesh().comm().total(majority) <= 0) return;
  log.warn(
      fmt::format("{}: most cells start at or above the threshold of {:g} mV, so activation will be missed "
                  R"(or false. Set the observer's "threshold" between their rest and their peak.)",
                  observer, threshold));
}

}  // namespace tawara
