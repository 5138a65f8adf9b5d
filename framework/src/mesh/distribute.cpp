#include "tawara/mesh/distribute.hpp"

#include <algorithm>
#include <utility>

#include "tawara/mesh/stored_mesh.hpp"

#include "mesh/grid_mesh.hpp"
#include "mesh/locality.hpp"
#include "mesh/subset.hpp"

namespace tawara {
namespace {

/// Passes a piece through `move`, which sends, receives or broadcasts one vector or string.
template <class Move>
void transfer(MeshPiece& piece, const Move& move) {
  MeshData& data = piece.data;
  move(data.nodes);
  move(data.elements);
  move(piece.node_ids);
  move(piece.element_ids);
  move(piece.ghost_owners);
  std::vector<int> sizes{count(data.fields), count(data.labels)};
  move(sizes);

  std::vector<std::pair<std::string, Field>> fields(data.fields.begin(), data.fields.end());
  fields.resize(sizes[0]);
  for (auto& [name, field] : fields) {
    std::vector<int> layout{static_cast<int>(field.on), field.components, field.uniform ? 1 : 0};
    move(name);
    move(layout);
    move(field.values);
    data.fields[name] = {static_cast<Field::On>(layout[0]), layout[1], std::move(field.values),
                         layout[2] != 0};
  }
  data.labels.resize(sizes[1]);
  for (Label& label : data.labels) {
    std::vector<int> identity{label.dimension, label.number};
    move(identity);
    move(label.name);
    move(label.nodes);
    label.dimension = identity[0];
    label.number = identity[1];
  }
}

class MeshCutter {
 public:
  MeshCutter(const MeshData& whole, std::vector<int> owners, int ranks)
      : whole_(whole),
        owners_(std::move(owners)),
        nodes_(ranks,
               [&](const auto& add) {
                 for (int node = 0; node < count(owners_); ++node) add(owners_[node], node);
               }),
        elements_(ranks, [&](const auto& add) { each_holder(add); }),
        local_(whole.nodes.size(), -1) {}

  MeshPiece piece(int rank) {
    MeshPiece piece;
    std::vector<int> nodes(nodes_[rank].begin(), nodes_[rank].end());
    const std::vector<int> elements(elements_[rank].begin(), elements_[rank].end());
    for (int node = 0; node < count(nodes); ++node) local_[nodes[node]] = node;
    for (const Label& label : whole_.labels) {
      piece.data.labels.push_back({label.dimension, label.number, label.name, renumber(label.nodes, local_)});
    }

    piece.data.elements = subset(whole_.elements, elements);
    for (Element& element : piece.data.elements) {
      for (int& node : element) {
        if (local_[node] < 0) {
          local_[node] = count(nodes);
          nodes.push_back(node);
          piece.ghost_owners.push_back(owners_[node]);
        }
        node = local_[node];
      }
    }
    for (const int node : nodes) local_[node] = -1;

    piece.data.nodes = subset(whole_.nodes, nodes);
    piece.node_ids.assign(nodes.begin(), nodes.end());
    piece.element_ids.assign(elements.begin(), elements.end());
    for (const auto& [name, field] : whole_.fields) {
      piece.data.fields[name] = field.subset(field.on == Field::On::nodes ? nodes : elements);
    }
    return piece;
  }

 private:
  template <class Add>
  void each_holder(const Add& add) const {
    for (int index = 0; index < count(whole_.elements); ++index) {
      Element holders = whole_.elements[index];
      for (int& node : holders) node = owners_[node];
      for (const int* rank = holders.begin(); rank != holders.end(); ++rank) {
        if (std::find(std::as_const(holders).begin(), rank, *rank) == rank) add(*rank, index);
      }
    }
  }

  const MeshData& whole_;
  std::vector<int> owners_;
  IndexLists nodes_;
  IndexLists elements_;
  std::vector<int> local_;
};

}  // namespace

std::shared_ptr<const Mesh> distribute(MeshData data, const Recipe<Partitioner>& partitioner,
                                       const Comm& comm) {
  MeshFacts facts;
  comm.on_root([&] { facts = facts_of(data); });
  comm.broadcast(facts);

  if (comm.size() == 1 && data.grid) return make_whole_mesh(std::move(data));
  if (comm.size() == 1) {
    MeshPiece piece = whole_piece(std::move(data));
    order_for_locality(piece);
    return make_stored_mesh(std::move(piece), facts, Comm::self());
  }

  MeshPiece piece;
  comm.broadcast(data.grid);
  if (data.grid && GridPiece::can_split(*data.grid, comm.size())) {
    piece.data = std::move(data);
    transfer(piece, [&](auto& values) { comm.broadcast(values); });
    return make_grid_mesh(piece.data, comm);
  }

  std::vector<int> owners;
  comm.on_root([&] {
    data.expand_grid();
    data.list_labels();
    owners = partitioner.make({})->partition(NodeGraph(data), comm.size());
  });
  if (comm.is_root()) {
    MeshCutter cutter(data, std::move(owners), comm.size());
    for (int rank = comm.size() - 1; rank >= 0; --rank) {
      piece = cutter.piece(rank);
      if (rank > 0) transfer(piece, [&](auto& values) { comm.send(values, rank); });
    }
  } else {
    transfer(piece, [&](auto& values) { comm.receive(values, 0); });
  }
  order_for_locality(piece);
  return make_stored_mesh(std::move(piece), facts, comm);
}

}  // namespace tawara
