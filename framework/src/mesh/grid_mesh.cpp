#include "mesh/grid_mesh.hpp"

#include <algorithm>

namespace tawara {
namespace {

/// How many blocks along y and z; zeros if the grid has too few rows.
///
/// A wave crosses the thinner of the two axes sooner, so layers across it share the wave's work more evenly.
/// That is worth a few times the least border, unless the layers are thin.
std::array<int, 2> best_blocks(const Grid& grid, int ranks) {
  constexpr int most_border = 3, fewest_rows = 8;
  const auto border = [&](const std::array<int, 2>& blocks) {
    return GlobalId{blocks[0] - 1} * grid.nodes_along(2) + GlobalId{blocks[1] - 1} * grid.nodes_along(1);
  };
  std::vector<std::array<int, 2>> choices;
  for (int y = 1; y <= ranks; ++y) {
    if (ranks % y == 0 && y <= grid.nodes_along(1) && ranks / y <= grid.nodes_along(2))
      choices.push_back({y, ranks / y});
  }
  if (choices.empty()) return {};
  const std::array<int, 2> least = *std::min_element(
      choices.begin(), choices.end(), [&](const auto& a, const auto& b) { return border(a) < border(b); });
  const int thin = grid.nodes_along(1) < grid.nodes_along(2) ? 0 : 1;
  std::array<int, 2> best = least;
  for (const std::array<int, 2>& blocks : choices) {
    if (blocks[thin] > best[thin] && border(blocks) <= most_border * border(least) &&
        grid.nodes_along(thin + 1) >= fewest_rows * blocks[thin])
      best = blocks;
  }
  return best;
}

int block_start(int block, int blocks, int length) {
  return static_cast<int>(GlobalId{block} * length / blocks);
}

int block_of(int index, int blocks, int length) {
  return static_cast<int>((GlobalId{index + 1} * blocks - 1) / length);
}

class GridMesh final : public Mesh {
 public:
  GridMesh(const MeshData& data, const Comm& comm)
      : comm_(comm),
        piece_(*data.grid, comm.rank(), comm.size()),
        facts_(facts_of(data)),
        fields_(data.fields),
        links_(piece_.link(comm)) {
    labels_.push_back({facts_.dimension, 0, {}, {}});
  }

  const Comm& comm() const override { return comm_; }
  const MeshFacts& facts() const override { return facts_; }
  int owned_node_count() const override { return piece_.rows().owned * piece_.row_length(); }
  int node_count() const override { return piece_.node_count(); }
  Vec3 position(int node) const override { return grid().position(piece_.index_of(node)); }
  GlobalId node_id(int node) const override { return grid().node_id(piece_.index_of(node)); }
  const GhostLinks& ghost_links() const override { return links_; }
  int element_count() const override { return piece_.element_count(); }
  Element element(int index) const override { return piece_.element(index); }
  GlobalId element_id(int index) const override { return piece_.element_id(index); }
  const Fields& fields() const override { return fields_; }
  const std::vector<Label>& labels() const override { return labels_; }
  const GridRows* grid_rows() const override { return &piece_.rows(); }

 private:
  const Grid& grid() const { return piece_.rows().grid; }

  Comm comm_;
  GridPiece piece_;
  MeshFacts facts_;
  Fields fields_;
  std::vector<Label> labels_;
  GhostLinks links_;
};

}  // namespace

GridPiece::GridPiece(const Grid& grid, int rank, int ranks, int depth)
    : pattern_(&grid.pattern()), blocks_(best_blocks(grid, ranks)) {
  rows_.grid = grid;
  cells_[0] = grid.cells_along(0);
  const std::array<int, 2> block{rank % blocks_[0], rank / blocks_[0]};
  for (int k = 0; k < 2; ++k) {
    const int length = grid.nodes_along(k + 1);
    rows_.first[k] = std::max(block_start(block[k], blocks_[k], length) - depth, 0);
    rows_.extent[k] =
        std::min(block_start(block[k] + 1, blocks_[k], length) + depth, length) - rows_.first[k];
    first_cell_[k + 1] = rows_.first[k];
    cells_[k + 1] = std::max(rows_.extent[k] - 1, 1);
  }

  rows_.numbers.resize(static_cast<std::size_t>(rows_.extent[0]) * rows_.extent[1]);
  for (const bool owned : {true, false}) {
    for (int place = 0; place < count(rows_.numbers); ++place) {
      const int y = rows_.first[0] + place % rows_.extent[0];
      const int z = rows_.first[1] + place / rows_.extent[0];
      if ((owner_of({0, y, z}) == rank) != owned) continue;
      rows_.numbers[place] = count(rows_.coordinates);
      rows_.coordinates.push_back({y, z});
    }
    if (owned) rows_.owned = count(rows_.coordinates);
  }
}

bool GridPiece::can_split(const Grid& grid, int ranks) { return best_blocks(grid, ranks)[0] > 0; }

GridIndex GridPiece::index_of(int node) const {
  const auto& [y, z] = rows_.coordinates[node / row_length()];
  return {node % row_length(), y, z};
}

int GridPiece::owner_of(const GridIndex& at) const {
  return block_of(at[1], blocks_[0], rows_.grid.nodes_along(1)) +
         block_of(at[2], blocks_[1], rows_.grid.nodes_along(2)) * blocks_[0];
}

GridIndex GridPiece::cell_of(int element) const {
  const int cell = element / count(*pattern_);
  const int row = cell / cells_[0];
  return {cell % cells_[0], first_cell_[1] + row % cells_[1], first_cell_[2] + row / cells_[1]};
}

Element GridPiece::element(int index) const {
  const GridIndex cell = cell_of(index);
  Element made;
  made.shape = rows_.grid.shape;
  int* node = made.begin();
  for (const auto& [x, y, z] : (*pattern_)[index % count(*pattern_)]) {
    *node++ = node_at({cell[0] + x, cell[1] + y, cell[2] + z});
  }
  return made;
}

GlobalId GridPiece::element_id(int index) const {
  const auto [x, y, z] = cell_of(index);
  const GlobalId cell = (GlobalId{z} * rows_.grid.cells_along(1) + y) * rows_.grid.cells_along(0) + x;
  return cell * count(*pattern_) + index % count(*pattern_);
}

GhostLinks GridPiece::link(const Comm& comm) const {
  const Grid& grid = rows_.grid;
  std::vector<Ghost> ghosts;
  for (int node = rows_.owned * row_length(); node < node_count(); ++node)
    ghosts.push_back({node, owner_of(index_of(node)), grid.node_id(index_of(node))});
  return link_ghosts(comm, ghosts, [&](GlobalId id) {
    const GlobalId row = id / row_length();
    return node_at({static_cast<int>(id % row_length()), static_cast<int>(row % grid.nodes_along(1)),
                    static_cast<int>(row / grid.nodes_along(1))});
  });
}

std::shared_ptr<const Mesh> make_grid_mesh(const MeshData& data, const Comm& comm) {
  return std::make_shared<GridMesh>(data, comm);
}

}  // namespace tawara
