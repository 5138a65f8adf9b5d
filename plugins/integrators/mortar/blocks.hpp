#pragma once

#include <array>
#include <vector>

#include "tawara/simulation/domain.hpp"

#include "broken_mesh.hpp"
#include "layout.hpp"

namespace tawara::mortar {

/// A few consecutive rows of a block, as the product finds them.
struct Slice {
  int pattern;  // which weights it has
  int row;      // from a node to its neighbor along y
  int plane;    // and along z
};

/// The block-diagonal matrices M and M + factor A of this rank's subdomains.
///
/// The coarse and the refined block of each subdomain are made once. Subdomains of the same uniform tissue
/// share theirs, and slices with equal weights are stored once, so a uniform block stays in cache.
class Blocks {
 public:
  /// The domain is on the broken mesh.
  Blocks(const Decomposition& parts, const BrokenMesh& mesh, const Domain& domain);

  /// Picks the block that each subdomain now needs.
  void arrange(const Layout& layout);
  void set_stiffness_factor(double factor);

  void apply_mass(const ConstVector& x, const Vector& y) const;

  /// y = (M + factor A) x. Returns this rank's share of x . y.
  double apply(const ConstVector& x, const Vector& y) const;
  void diagonal(const Vector& entries) const;

  /// The row sums of M on one of this rank's subdomains.
  const std::vector<double>& capacitances(int subdomain, bool refined) const {
    return block(subdomain, refined).capacitances;
  }

 private:
  struct Block {
    std::vector<Slice> slices;
    std::vector<double> capacitances;
  };
  class Patterns;

  const Block& block(int subdomain, bool refined) const {
    return blocks_[kinds_[parts_.slot(subdomain)]][refined ? 1 : 0];
  }

  const Decomposition& parts_;
  std::vector<std::array<Block, 2>> blocks_;  // coarse and refined, for each kind of subdomain
  std::vector<int> kinds_;

  // By pattern, then neighbor, then row. A lumped mass has one neighbor, the node itself.
  int terms_;
  int mass_terms_ = 1;
  ConstVector mass_;
  ConstVector stiffness_;
  Vector combined_;

  Array<const Slice> slices_;
  int first_row_ = 0;
};

}  // namespace tawara::mortar
