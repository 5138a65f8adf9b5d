#pragma once

#include <vector>

#include "tawara/mesh/derived_mesh.hpp"

namespace tawara {

/// Some of a mesh's elements as a mesh of their own, for trials that need not pay for the whole.
///
/// Nodes keep their ids and their owners, so some ranks may have none. The facts are those of the whole, and
/// a `where` selects what it selects there.
class Excerpt final : public DerivedMesh {
 public:
  /// Ranks that hold the same element must agree on it. The whole must outlive the excerpt.
  Excerpt(const Mesh& whole, const std::vector<bool>& elements);

  const Mesh& whole() const override { return whole_; }
  std::vector<bool> nodes_among(const std::vector<bool>& selected) const override {
    return at_owned_nodes(selected);
  }
  std::vector<bool> elements_among(const std::vector<bool>& selected) const override {
    return at_elements(selected);
  }

  /// The entries, of values for the whole's owned nodes or for its elements, that belong here.
  template <class T>
  std::vector<T> at_owned_nodes(const std::vector<T>& values) const {
    return picked(values, nodes_, owned_nodes_);
  }

  template <class T>
  std::vector<T> at_elements(const std::vector<T>& values) const {
    return picked(values, elements_, element_count());
  }

  const Comm& comm() const override { return whole_.comm(); }
  const MeshFacts& facts() const override { return whole_.facts(); }
  int owned_node_count() const override { return owned_nodes_; }
  int node_count() const override { return count(nodes_); }
  Vec3 position(int node) const override { return whole_.position(nodes_[node]); }
  GlobalId node_id(int node) const override { return whole_.node_id(nodes_[node]); }
  const GhostLinks& ghost_links() const override { return links_; }
  int element_count() const override { return count(elements_); }
  Element element(int index) const override;
  GlobalId element_id(int index) const override { return whole_.element_id(elements_[index]); }
  const Fields& fields() const override { return fields_; }
  const std::vector<Label>& labels() const override { return labels_; }

 private:
  template <class T>
  static std::vector<T> picked(const std::vector<T>& values, const std::vector<int>& places, int size) {
    std::vector<T> part(size);
    for (int k = 0; k < size; ++k) part[k] = values[places[k]];
    return part;
  }

  void link();

  const Mesh& whole_;
  std::vector<int> nodes_;  // as the whole numbers them
  std::vector<int> elements_;
  std::vector<int> numbers_;  // of the whole's nodes; negative if left out
  int owned_nodes_ = 0;
  GhostLinks links_;
  Fields fields_;
  std::vector<Label> labels_;
};

}  // namespace tawara
