#pragma once

#include "live_cells.hpp"

namespace tawara::mortar {

/// The subdomains that are never coarse: those that a region touches, and those whose tissue the coarse
/// elements cannot stand for, of which the log tells. The tissue is on the broken mesh. Collective.
Flags always_refined(const Decomposition& parts, const BrokenMesh& mesh, const Tissue& tissue,
                     const LiveCells& cells, const Where& region, Log& log);

}  // namespace tawara::mortar
