#pragma once

#include "system.hpp"

namespace tawara::mortar {

/// The potentials on another mesh, with the charge of each subdomain kept.
///
/// Refining interpolates, which changes nothing. Coarsening keeps the values at the coarse nodes, and then
/// shifts V evenly over the subdomain by what its integral would have lost.
Potentials transferred(const Potentials& potentials, const Layout& from, const Layout& to,
                       const Blocks& blocks);

}  // namespace tawara::mortar
