#pragma once

#include <vector>

#include "tawara/mesh/mesh.hpp"

namespace tawara {

/// A mesh made of another's nodes and elements, on which a `where` selects what it selects on the other.
class DerivedMesh : public Mesh {
 public:
  const DerivedMesh* as_derived() const final { return this; }

  virtual const Mesh& whole() const = 0;

  /// From flags for the whole's owned nodes, or for its elements, to flags for those here. Collective.
  virtual std::vector<bool> nodes_among(const std::vector<bool>& selected) const = 0;
  virtual std::vector<bool> elements_among(const std::vector<bool>& selected) const = 0;
};

}  // namespace tawara
