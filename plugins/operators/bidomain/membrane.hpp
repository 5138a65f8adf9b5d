#pragma once

#include "tawara/linear/vectors.hpp"
#include "tawara/tissue/sites.hpp"
#include "tawara/tissue/tissue.hpp"

namespace tawara::bidomain {

/// The cells sit at all nodes but those of the bath, and the equations take V at every node, as zero there.
/// With no bath, nothing is copied.
class Membrane {
 public:
  Membrane(const Mesh& mesh, const Tissue& tissue)
      : has_bath_(tissue.has_bath()), sites_(Sites::at_nodes(mesh)) {
    if (!has_bath_) return;
    sites_ = {};
    for (int node = 0; node < mesh.owned_node_count(); ++node) {
      if (!tissue.has_cells(node)) continue;
      sites_.nodes.push_back(node);
      sites_.ids.push_back(mesh.node_id(node));
    }
    if (!mesh.comm().any(!sites_.nodes.empty()))
      tissue.refuse(R"(the bath leaves no tissue. Give it a "where", or put the tissue's entry after it.)");
    nodes_ = to_device("bidomain::nodes of sites", sites_.nodes);
    nodal_ = Vector("bidomain::v at nodes", mesh.node_count());
    picked_ = Vector("bidomain::values at sites", sites_.nodes.size());
  }

  const Sites& sites() const { return sites_; }

  /// With room for ghosts. It lasts until the next call.
  template <class V>
  V at_nodes(const V& v) const {
    if (!has_bath_) return v;
    scatter(v, nodes_, nodal_);
    return nodal_;
  }

  ConstVector at_sites(const ConstVector& nodal) const {
    if (!has_bath_) return first_of(nodal, count(sites_.nodes));
    gather(nodal, nodes_, picked_);
    return picked_;
  }

 private:
  bool has_bath_;
  Sites sites_;
  Indices nodes_;
  Vector nodal_;
  Vector picked_;
};

}  // namespace tawara::bidomain
