#pragma once

#include "cells/kinetics.hpp"

namespace tawara::cell {

/// Does the job on the host, in SIMD packs: all of them, or only those that some ranges reach into. No cell's
/// result depends on which others share its pack.
void advance_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells,
                   const std::vector<CellRange>* only);

/// The same for a job of strides.
void stride_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells);

}  // namespace tawara::cell
