#pragma once

#include <vector>

#include "layout.hpp"

namespace tawara::mortar {

/// Nodes of the pipeline's mesh that follow each other in a list, and along x in one subdomain.
struct Stretch {
  int first;  // in the list
  int size;
  Spot start;
};

std::vector<Stretch> stretches_of(const std::vector<int>& nodes, const Mesh& mesh,
                                  const Decomposition& parts);

/// Gives values that are kept as a layout says at nodes of the pipeline's mesh.
class Sampler {
 public:
  void arrange(const Layout& layout);

  /// The values must include copies of the other ranks' subdomains that the stretches lie in.
  void sample(const ConstVector& values, const Array<const Stretch>& stretches, const Vector& samples) const;

 private:
  Lattice fine_{};
  Lattice coarse_{};
  int halvings_ = 0;
  Indices subdomains_;  // the start of each, and whether it is refined
};

}  // namespace tawara::mortar
