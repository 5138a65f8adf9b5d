#pragma once

#include <vector>

#include "tawara/mesh/derived_mesh.hpp"

#include "decomposition.hpp"

namespace tawara::mortar {

/// Values at some nodes.
struct NodeValues {
  std::vector<int> nodes;
  std::vector<double> values;

  void add(int node, double value) {
    nodes.push_back(node);
    values.push_back(value);
  }
};

/// This rank's subdomains, each with nodes of its own, as a mesh on which tissue and cells can be made.
///
/// It lists the nodes of all of them refined, and then of all of them coarse. The elements are the fine ones.
/// A node has the id of the pipeline's node at its place, so ids repeat.
class BrokenMesh final : public DerivedMesh {
 public:
  /// Both must outlive it.
  BrokenMesh(const Mesh& whole, const Decomposition& parts);

  int first_node(int own_subdomain, bool refined) const;
  int first_element(int own_subdomain) const { return parts_.slot(own_subdomain) * elements_.size(); }
  Spot spot_of(int node) const;

  /// Hands values at the whole's owned nodes to every refined subdomain that has a node there. Collective.
  NodeValues fetch(const NodeValues& given) const;

  const Mesh& whole() const override { return whole_; }
  std::vector<bool> nodes_among(const std::vector<bool>& selected) const override;
  std::vector<bool> elements_among(const std::vector<bool>& selected) const override;

  const Comm& comm() const override { return whole_.comm(); }
  const MeshFacts& facts() const override { return whole_.facts(); }
  int owned_node_count() const override { return node_count(); }
  int node_count() const override { return count(parts_.own()) * (fine_.size() + coarse_.size()); }
  Vec3 position(int node) const override { return parts_.position(spot_of(node)); }
  GlobalId node_id(int node) const override { return parts_.node_id(spot_of(node)); }
  const GhostLinks& ghost_links() const override { return no_links_; }
  int element_count() const override { return count(parts_.own()) * elements_.size(); }
  Element element(int index) const override;
  GlobalId element_id(int index) const override;
  const Fields& fields() const override { return fields_; }
  const std::vector<Label>& labels() const override { return no_labels_; }

 private:
  /// From values at all the whole's owned nodes, or all its elements, to values at all those here.
  template <class ValueOf>
  std::vector<double> carried(Field::On on, const ValueOf& value_of) const;

  const Mesh& whole_;
  const Decomposition& parts_;
  Lattice fine_;
  Lattice coarse_;
  Lattice elements_;
  Fields fields_;
  GhostLinks no_links_;
  std::vector<Label> no_labels_;
};

}  // namespace tawara::mortar
