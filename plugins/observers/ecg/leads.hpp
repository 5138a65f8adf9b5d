#pragma once

#include <string>
#include <vector>

#include "tawara/input/codecs.hpp"

namespace tawara::ecg {

/// A weighted sum of the electrodes' potentials.
struct Lead {
  std::string name;
  std::vector<std::pair<int, double>> terms;
  bool is_of_limbs = false;

  double of(const std::vector<double>& potentials) const {
    double sum = 0;
    for (const auto& [electrode, weight] : terms) sum += weight * potentials[electrode];
    return sum;
  }
};

/// Those of the twelve for which there are electrodes, named RA, LA, LL and V1 to V6 in any letter case.
std::vector<Lead> standard_leads(const Named<Vec3>& electrodes);

/// Each the difference between two named electrodes. Throws InputError if there are not two such.
Lead bipolar_lead(const std::string& name, const std::vector<std::string>& poles,
                  const Named<Vec3>& electrodes);

}  // namespace tawara::ecg
