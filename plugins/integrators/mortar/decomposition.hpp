#pragma once

#include <vector>

#include "tawara/mesh/mesh.hpp"

#include "lattice.hpp"

namespace tawara::mortar {

/// One for each subdomain of the whole box.
using Flags = std::vector<bool>;

/// A node of a refined subdomain.
struct Spot {
  int subdomain;
  Triple at;
};

/// The subdomains of the pipeline's mesh, and the rank of each. Every rank knows all of it.
class Decomposition {
 public:
  /// Throws InputError if the stages after the one that made the subdomains have spoiled them.
  explicit Decomposition(const Mesh& mesh);

  const Comm& comm() const { return mesh_.comm(); }
  int dimension() const { return dimension_; }
  const Lattice& subdomains() const { return subdomains_; }
  int size() const { return subdomains_.size(); }

  /// How often a coarse element is halved in a refined subdomain.
  int halvings() const { return halvings_; }
  int side(bool refined) const { return refined ? side_ << halvings_ : side_; }
  Lattice nodes(bool refined) const { return Lattice::cube(side(refined) + 1, dimension_); }
  Lattice elements(bool refined) const { return Lattice::cube(side(refined), dimension_); }

  /// The shape of the elements, and the offsets of their corners.
  Shape shape() const { return shape_; }
  const std::vector<Triple>& corners() const { return corners_; }

  int owner(int subdomain) const { return owners_[subdomain]; }
  bool owns(int subdomain) const { return owner(subdomain) == comm().rank(); }

  /// This rank's subdomains, in rising order; and the place of any subdomain in its owner's list.
  const std::vector<int>& own() const { return own_; }
  int slot(int subdomain) const { return slots_[subdomain]; }

  /// Negative if there is none.
  int neighbor(int subdomain, const Triple& step) const;

  /// For a node of the pipeline's mesh. One that subdomains share is given to the last of them.
  Spot spot_of(GlobalId node) const;
  GlobalId node_id(const Spot& spot) const;
  Vec3 position(const Spot& spot) const;

  /// Sets the flags that are set on any rank. Collective.
  Flags on_any_rank(const Flags& flags) const;

 private:
  Triple place_in_box(const Spot& spot) const {
    return side(true) * subdomains_.at(spot.subdomain) + spot.at;
  }
  void find_axes();
  bool matches_mesh() const;
  void deal_out();

  const Mesh& mesh_;
  int dimension_ = 0;
  Lattice subdomains_{};
  Triple box_nodes_{};
  int side_ = 0;
  int halvings_ = 0;
  Shape shape_ = Shape::point;
  std::vector<Triple> corners_;
  Vec3 origin_;
  Tensor edges_{};  // of a fine element, one for each axis
  std::vector<int> owners_;
  std::vector<int> slots_;
  std::vector<int> own_;
};

}  // namespace tawara::mortar
