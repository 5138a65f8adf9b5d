#pragma once

#include "cells/kinetics.hpp"

namespace tawara::cell {

/// Does the job on the host, in SIMD packs. No cell's result depends on which others share its pack.
void advance_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells);

/// Only the packs that the ranges reach into.
void advance_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells,
                   const std::vector<CellRange>& ranges);

/// The same for a job of strides.
void stride_packs(const Kinetics& kinetics, const AdvanceCells& job, const Pack* constants, int cells);

}  // namespace tawara::cell
