#pragma once

#include <vector>

#include "tawara/fem/element_geometry.hpp"
#include "tawara/mesh/facts.hpp"
#include "tawara/parallel/comm.hpp"
#include "tawara/parallel/ghosts.hpp"

namespace tawara {

class DerivedMesh;

/// This rank's nodes, elements, labels and fields.
///
/// Each node has one owner. A rank lists its own nodes first, by place, not id, and then ghosts. It holds
/// every element that touches an owned node, by rising id, and so can form its rows of a matrix alone.
class Mesh {
 public:
  virtual ~Mesh() = default;

  virtual const Comm& comm() const = 0;
  virtual const MeshFacts& facts() const = 0;

  virtual int owned_node_count() const = 0;
  virtual int node_count() const = 0;
  virtual Vec3 position(int node) const = 0;
  virtual GlobalId node_id(int node) const = 0;
  virtual const GhostLinks& ghost_links() const = 0;

  virtual int element_count() const = 0;
  virtual Element element(int index) const = 0;
  virtual GlobalId element_id(int index) const = 0;

  virtual const Fields& fields() const = 0;

  /// The same entries on every rank, each with the owned nodes that it lists.
  virtual const std::vector<Label>& labels() const = 0;

  /// Null unless the mesh is a uniform box, whose elements then repeat from cell to cell.
  virtual const GridRows* grid_rows() const { return nullptr; }

  /// Null unless the mesh is made of another's nodes and elements.
  virtual const DerivedMesh* as_derived() const { return nullptr; }

  /// True on just one of the ranks that hold the element.
  bool owns(const Element& held) const { return held.nodes[0] < owned_node_count(); }

  Corners corners(const Element& held) const;
  Vec3 center(const Element& held) const;
  std::vector<GlobalId> owned_node_ids() const;
  const Field* field(const std::string& name) const;
};

}  // namespace tawara
