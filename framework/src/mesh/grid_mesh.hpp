#pragma once

#include <memory>

#include "tawara/mesh/mesh.hpp"

namespace tawara {

/// One rank's nodes and elements of a grid, computed when asked for. The grid is cut along y and z only.
class GridPiece {
 public:
  /// There are `depth` layers of ghosts.
  GridPiece(const Grid& grid, int rank, int ranks, int depth = 1);

  /// Whether every rank would get at least one row.
  static bool can_split(const Grid& grid, int ranks);

  const GridRows& rows() const { return rows_; }
  int row_length() const { return rows_.grid.nodes_along(0); }
  int node_count() const { return count(rows_.coordinates) * row_length(); }
  int element_count() const { return cells_[0] * cells_[1] * cells_[2] * count(*pattern_); }

  GridIndex index_of(int node) const;
  int node_at(const GridIndex& at) const { return rows_.number(at[1], at[2]) * row_length() + at[0]; }
  int owner_of(const GridIndex& at) const;
  Element element(int index) const;
  GlobalId element_id(int index) const;
  GridIndex cell_of(int element) const;

  /// Every rank must call it.
  GhostLinks link(const Comm& comm) const;

 private:
  GridRows rows_;
  const std::vector<std::vector<GridIndex>>* pattern_;
  std::array<int, 2> blocks_{};
  GridIndex first_cell_{};
  GridIndex cells_{};
};

/// Each rank makes its own share. The fields must be uniform.
std::shared_ptr<const Mesh> make_grid_mesh(const MeshData& data, const Comm& comm);

}  // namespace tawara
