#pragma once

#include "cells/bench.hpp"

namespace tawara::cell {

/// From a beat of each specimen. `fine` must be stable throughout a beat.
Striding prepare_strides(const Kinetics& kinetics, const std::vector<OneCell>& specimens, Stepping fine);

}  // namespace tawara::cell
