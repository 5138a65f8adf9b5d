#pragma once

#include <array>
#include <optional>
#include <vector>

#include "tawara/parallel/halo.hpp"

#include "layout.hpp"
#include "switching_kernels.hpp"

namespace tawara::mortar {

/// The switching matrix Q, which gives the values at all nodes from the true unknowns.
///
/// Both are kept in one vector, each at its node. Q has four blocks for each axis, one for each way in which
/// two neighbors can be coarse or refined, and they are made once.
///
/// Where the two sides match, the unknown is the mean of the slave's value and the master's, and is kept at
/// both. That spans the same space as the master's value would, in a basis that Jacobi's preconditioner suits
/// far better.
class Switching {
 public:
  explicit Switching(const Decomposition& parts);

  /// The subdomains next to this rank's, for which a layout must have room.
  Flags neighbors() const;

  /// Picks the block that each interface now needs.
  void arrange(const Layout& layout);

  /// x = Q x. A vector that already meets the constraints stays as it is.
  void apply(const Vector& x);

  /// y = Q^T y, which is zero at nodes that hold no unknown.
  void apply_transposed(const Vector& y);

  /// From the diagonal D of a matrix to the diagonal of Q^T D Q.
  void condense_diagonal(const Vector& diagonal);

 private:
  struct Pair {
    int axis, lower, upper;
  };

  struct Kind {
    SwitchBlock block;
    std::vector<int> slave_side;
    std::vector<int> master_side;
  };

  const Decomposition& parts_;
  std::vector<Pair> pairs_;  // of which this rank has one or both
  std::array<std::array<Kind, 4>, 3> kinds_;
  Array<const SwitchEntry> entries_;

  std::array<Array<const PlacedBlock>, 3> by_axis_;  // interfaces across one axis share no node
  std::optional<Halo> sides_;
};

}  // namespace tawara::mortar
