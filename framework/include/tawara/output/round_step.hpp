#pragma once

#include <cmath>
#include <initializer_list>

namespace tawara {

/// The least of 1, 2 or 5 times a power of ten that is at least this positive number.
inline double round_step(double least) {
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * decade >= least) return multiple * decade;
  }
  return 10 * decade;
}

}  // namespace tawara
