#pragma once

#include <vector>

#include "tawara/mesh/mesh.hpp"
#include "tawara/parallel/id_order.hpp"

namespace tawara {

/// A mesh in the order of its ids, as files list it: this rank's block of each array. Every rank makes every
/// call.
class MeshBlocks {
 public:
  explicit MeshBlocks(const Mesh& mesh);

  const IdOrder& nodes() const { return nodes_; }

  std::vector<Vec3> positions() const;
  std::vector<Shape> shapes() const { return elements_.to_block(owned_.shapes); }
  std::vector<int> labels() const { return elements_.to_block(owned_.labels); }

  /// The node ids of one element after another, with corners in VTK's order.
  std::vector<GlobalId> connectivity() const;

 private:
  /// Gathered in one pass, since a mesh may work out each element that it is asked for.
  struct OwnedElements {
    explicit OwnedElements(const Mesh& mesh);

    std::vector<int> indices;
    std::vector<Shape> shapes;
    std::vector<int> labels;
  };

  const Mesh& mesh_;
  OwnedElements owned_;
  IdOrder nodes_;
  IdOrder elements_;
};

}  // namespace tawara
