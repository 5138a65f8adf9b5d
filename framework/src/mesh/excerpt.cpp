#include "tawara/mesh/excerpt.hpp"

#include "mesh/link_nodes.hpp"
#include "mesh/subset.hpp"

namespace tawara {

Excerpt::Excerpt(const Mesh& whole, const std::vector<bool>& elements)
    : whole_(whole), numbers_(whole.node_count(), -1) {
  for (int index = 0; index < count(elements); ++index) {
    if (!elements[index]) continue;
    elements_.push_back(index);
    for (const int node : whole.element(index)) numbers_[node] = 0;
  }
  for (int node = 0; node < count(numbers_); ++node) {
    if (numbers_[node] < 0) continue;
    numbers_[node] = count(nodes_);
    nodes_.push_back(node);
    if (node < whole.owned_node_count()) ++owned_nodes_;
  }
  for (const auto& [name, field] : whole.fields())
    fields_[name] = field.subset(field.on == Field::On::nodes ? nodes_ : elements_);
  for (const Label& label : whole.labels())
    labels_.push_back({label.dimension, label.number, label.name, renumber(label.nodes, numbers_)});
  link();
}

void Excerpt::link() {
  std::vector<Ghost> ghosts;
  for (const GhostLink& neighbor : whole_.ghost_links()) {
    for (const int node : renumber(neighbor.receive, numbers_))
      ghosts.push_back({node, neighbor.rank, node_id(node)});
  }
  links_ = link_nodes(comm(), std::move(ghosts), owned_node_ids());
}

Element Excerpt::element(int index) const {
  Element held = whole_.element(elements_[index]);
  for (int& node : held) node = numbers_[node];
  return held;
}

}  // namespace tawara
