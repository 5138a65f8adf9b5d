#pragma once

#include "tawara/cells/state_array.hpp"
#include "tawara/parallel/halo.hpp"

#include "patches.hpp"

namespace tawara::multiscale {

/// Chooses the coarse cells of a batch, and spreads their values to all its cells.
///
/// Coarse values are stored cell by cell, this rank's first and then the ghosts.
class Interpolation {
 public:
  /// Collective. `nodes` are those of the cells.
  Interpolation(const Mesh& mesh, const Patches& patches, const std::vector<int>& nodes, int width);

  /// This rank's, by their numbers among all cells.
  const std::vector<int>& coarse_cells() const { return coarse_cells_; }
  int size_with_ghosts() const { return size_with_ghosts_; }

  /// For arrays with this many values of each coarse cell.
  Halo halo(int components) const;

  /// Fills `components` rows of every cell.
  void spread(const ConstVector& coarse, int components, const cell::StateArray& fine, int first_row) const;

  /// The coarse cells of this rank that `sample` needs, here or on other ranks; some perhaps twice.
  Indices needed_for(const Indices& cells) const;

  /// Interpolates one value at the listed cells.
  void sample(const ConstVector& coarse, const Indices& cells, const Vector& values) const;

  /// Cells share their lists of parents, and of weights, of which a box or a refined mesh has few.
  struct Stencils {
    int width;  // of a list
    Indices parents_at;
    Indices weights_at;
    Indices parents;
    Array<const float> weights;
  };

 private:
  Comm comm_;
  std::vector<int> coarse_cells_;
  int size_with_ghosts_;
  GhostLinks links_;
  Indices sent_;
  Stencils stencils_;
};

}  // namespace tawara::multiscale
