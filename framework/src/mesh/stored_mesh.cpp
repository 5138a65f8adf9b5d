#include "tawara/mesh/stored_mesh.hpp"

#include <numeric>

#include "mesh/grid_mesh.hpp"
#include "mesh/link_nodes.hpp"

namespace tawara {
namespace {

class StoredMesh final : public Mesh {
 public:
  StoredMesh(MeshPiece piece, const MeshFacts& facts, const Comm& comm)
      : comm_(comm), piece_(std::move(piece)), facts_(facts) {
    std::vector<Ghost> ghosts;
    for (int node = owned_node_count(); node < node_count(); ++node) {
      ghosts.push_back({node, piece_.ghost_owners[node - owned_node_count()], node_id(node)});
    }
    links_ = link_nodes(comm, std::move(ghosts), piece_.node_ids);
  }

  const Comm& comm() const override { return comm_; }
  const MeshFacts& facts() const override { return facts_; }
  int owned_node_count() const override { return node_count() - count(piece_.ghost_owners); }
  int node_count() const override { return count(piece_.data.nodes); }
  Vec3 position(int node) const override { return piece_.data.nodes[node]; }
  GlobalId node_id(int node) const override { return piece_.node_ids[node]; }
  const GhostLinks& ghost_links() const override { return links_; }
  int element_count() const override { return count(piece_.data.elements); }
  Element element(int index) const override { return piece_.data.elements[index]; }
  GlobalId element_id(int index) const override { return piece_.element_ids[index]; }
  const Fields& fields() const override { return piece_.data.fields; }
  const std::vector<Label>& labels() const override { return piece_.data.labels; }

 private:
  Comm comm_;
  MeshPiece piece_;
  MeshFacts facts_;
  GhostLinks links_;
};

}  // namespace

MeshPiece whole_piece(MeshData data) {
  MeshPiece piece{std::move(data), {}, {}, {}};
  piece.data.list_labels();
  piece.node_ids.resize(piece.data.nodes.size());
  piece.element_ids.resize(piece.data.elements.size());
  std::iota(piece.node_ids.begin(), piece.node_ids.end(), 0);
  std::iota(piece.element_ids.begin(), piece.element_ids.end(), 0);
  return piece;
}

std::shared_ptr<const Mesh> make_stored_mesh(MeshPiece piece, const MeshFacts& facts, const Comm& comm) {
  return std::make_shared<StoredMesh>(std::move(piece), facts, comm);
}

std::shared_ptr<const Mesh> make_whole_mesh(MeshData data) {
  if (data.grid) return make_grid_mesh(data, Comm::self());
  const MeshFacts facts = facts_of(data);
  return make_stored_mesh(whole_piece(std::move(data)), facts, Comm::self());
}

}  // namespace tawara
