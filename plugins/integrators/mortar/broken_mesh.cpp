#include "broken_mesh.hpp"

namespace tawara::mortar {

template <class ValueOf>
std::vector<double> BrokenMesh::carried(Field::On on, const ValueOf& value_of) const {
  // An element's value travels with its first node. Zeros need not travel.
  const bool at_nodes = on == Field::On::nodes;
  NodeValues given;
  for (int item = 0; item < (at_nodes ? whole_.owned_node_count() : whole_.element_count()); ++item) {
    const double value = value_of(item);
    if (value == 0) continue;
    const int node = at_nodes ? item : whole_.element(item).nodes[0];
    if (node < whole_.owned_node_count()) given.add(node, value);
  }
  const NodeValues arrived = fetch(given);
  std::vector<double> values(node_count());
  for (int k = 0; k < count(arrived.nodes); ++k) values[arrived.nodes[k]] = arrived.values[k];

  if (at_nodes) {
    for (int node = count(parts_.own()) * fine_.size(); node < node_count(); ++node) {
      const Spot spot = spot_of(node);
      values[node] = values[first_node(spot.subdomain, true) + fine_.index(spot.at)];
    }
  } else {
    for (int index = 0; index < element_count(); ++index) values[index] = values[element(index).nodes[0]];
    values.resize(element_count());
  }
  return values;
}

BrokenMesh::BrokenMesh(const Mesh& whole, const Decomposition& parts)
    : whole_(whole),
      parts_(parts),
      fine_(parts.nodes(true)),
      coarse_(parts.nodes(false)),
      elements_(parts.elements(true)) {
  for (const auto& entry : whole.fields()) {
    const Field& field = entry.second;
    Field& here = fields_[entry.first] = field.subset({});
    for (int component = 0; !field.uniform && component < field.components; ++component) {
      const std::vector<double> values =
          carried(field.on, [&](int item) { return field.at(item, component); });
      here.values.resize(values.size() * field.components);
      for (std::size_t item = 0; item < values.size(); ++item)
        here.values[item * field.components + component] = values[item];
    }
  }
}

int BrokenMesh::first_node(int own_subdomain, bool refined) const {
  const int slot = parts_.slot(own_subdomain);
  return refined ? slot * fine_.size() : count(parts_.own()) * fine_.size() + slot * coarse_.size();
}

Spot BrokenMesh::spot_of(int node) const {
  const int coarse_node = node - count(parts_.own()) * fine_.size();
  if (coarse_node < 0) return {parts_.own()[node / fine_.size()], fine_.at(node % fine_.size())};
  return {parts_.own()[coarse_node / coarse_.size()],
          (1 << parts_.halvings()) * coarse_.at(coarse_node % coarse_.size())};
}

NodeValues BrokenMesh::fetch(const NodeValues& given) const {
  std::vector<NodeValues> by_rank(comm().size());
  for (int k = 0; k < count(given.nodes); ++k) {
    const Spot last = parts_.spot_of(whole_.node_id(given.nodes[k]));
    // On a subdomain's lower sides, the node is also on the upper sides of the subdomains before it.
    const Lattice sharers{{last.at[0] == 0 ? 2 : 1, last.at[1] == 0 ? 2 : 1, last.at[2] == 0 ? 2 : 1}};
    for (int sharer = 0; sharer < sharers.size(); ++sharer) {
      const Triple back = sharers.at(sharer);
      const int subdomain = parts_.neighbor(last.subdomain, -1 * back);
      if (subdomain < 0) continue;
      by_rank[parts_.owner(subdomain)].add(
          first_node(subdomain, true) + fine_.index(last.at + parts_.side(true) * back), given.values[k]);
    }
  }
  NodeValues all;
  std::vector<int> outgoing;
  for (const NodeValues& some : by_rank) {
    outgoing.push_back(count(some.nodes));
    all.nodes.insert(all.nodes.end(), some.nodes.begin(), some.nodes.end());
    all.values.insert(all.values.end(), some.values.begin(), some.values.end());
  }
  const std::vector<int> incoming = comm().incoming_counts(outgoing);
  return {comm().exchange(all.nodes, outgoing, incoming), comm().exchange(all.values, outgoing, incoming)};
}

std::vector<bool> BrokenMesh::nodes_among(const std::vector<bool>& selected) const {
  const std::vector<double> flags = carried(Field::On::nodes, [&](int node) { return selected[node]; });
  return {flags.begin(), flags.end()};
}

std::vector<bool> BrokenMesh::elements_among(const std::vector<bool>& selected) const {
  const std::vector<double> flags = carried(Field::On::elements, [&](int index) { return selected[index]; });
  return {flags.begin(), flags.end()};
}

Element BrokenMesh::element(int index) const {
  const int first =
      index / elements_.size() * fine_.size() + fine_.index(elements_.at(index % elements_.size()));
  Element made;
  made.shape = parts_.shape();
  for (int a = 0; a < made.size(); ++a) made.nodes[a] = first + fine_.index(parts_.corners()[a]);
  return made;
}

GlobalId BrokenMesh::element_id(int index) const {
  return GlobalId{parts_.own()[index / elements_.size()]} * elements_.size() + index % elements_.size();
}

}  // namespace tawara::mortar
