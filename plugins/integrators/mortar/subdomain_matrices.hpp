#pragma once

#include <vector>

#include "tawara/simulation/operator.hpp"

#include "broken_mesh.hpp"

namespace tawara::mortar {

/// M and A of one subdomain. For each node in turn they have the weights of its 3, 9 or 27 neighbors.
struct SubdomainMatrices {
  std::vector<double> mass;
  std::vector<double> stiffness;
};

struct BothLevels {
  SubdomainMatrices coarse;
  SubdomainMatrices fine;
};

/// Assembles the operator's element matrices on one of this rank's subdomains. Those of a coarse element are
/// the fine ones restricted to its basis, so they take in any change of the fibers within it; a lumped mass
/// stays lumped. If the subdomain `is_uniform`, its first element stands for all.
BothLevels assemble_subdomain(const Decomposition& parts, const BrokenMesh& mesh, const Operator& equations,
                              int subdomain, bool is_uniform);

}  // namespace tawara::mortar
