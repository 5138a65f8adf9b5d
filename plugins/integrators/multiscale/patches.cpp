#include "patches.hpp"

namespace tawara::multiscale {

Patches::Patches(const Mesh& mesh, const Tissue& tissue, const CoarseMesh& coarse,
                 const std::vector<double>& kinds)
    : mesh_(mesh), width_(coarse.width()), starts_{0} {
  for (int node = 0; node < mesh.node_count(); ++node) {
    for (const Hat& hat : kinds[node] >= 0 ? coarse.hats_at(node) : Hats()) {
      if (hat.height > 0) slots_.push_back({hat.vertex, static_cast<float>(hat.height), count(slots_)});
    }
    starts_.push_back(count(slots_));
  }
  for (int index = 0; index < mesh.element_count(); ++index) {
    if (tissue.at_element(index).bulk_conductivity().value_or(Principal{}) == Principal{}) continue;
    const Element element = mesh.element(index);
    for (const auto& [a, b] : info(element.shape).edges) {
      if (kinds[element.nodes[a]] == kinds[element.nodes[b]]) join(element.nodes[a], element.nodes[b]);
    }
  }
  choose_delegates();
  while (mesh.comm().any(hear_neighbors())) {
  }
}

int Patches::root_of(int slot) const {
  while (slots_[slot].above != slot) slot = slots_[slot].above = slots_[slots_[slot].above].above;
  return slot;
}

void Patches::join(int first_node, int second_node) {
  for (int a = starts_[first_node]; a < starts_[first_node + 1]; ++a) {
    for (int b = starts_[second_node]; b < starts_[second_node + 1]; ++b) {
      if (slots_[a].vertex != slots_[b].vertex) continue;
      const int first = root_of(a), second = root_of(b);
      slots_[std::max(first, second)].above = std::min(first, second);
    }
  }
}

void Patches::choose_delegates() {
  patch_of_.resize(slots_.size());
  for (int node = 0; node < mesh_.node_count(); ++node) {
    for (int slot = starts_[node]; slot < starts_[node + 1]; ++slot) {
      // A root is the first slot of its tree.
      const int root = root_of(slot);
      if (root == slot) delegates_.emplace_back();
      patch_of_[slot] = root == slot ? count(delegates_) - 1 : patch_of_[root];
      const Delegate here{slots_[slot].height, mesh_.node_id(node), mesh_.comm().rank()};
      Delegate& best = delegates_[patch_of_[slot]];
      if (node < mesh_.owned_node_count() && here.outranks(best)) best = here;
    }
  }
}

/// Returns whether any patch has a better delegate on another rank.
bool Patches::hear_neighbors() {
  const Comm& comm = mesh_.comm();
  std::vector<std::vector<Delegate>> by_rank(comm.size());
  std::vector<const GhostLink*> links(comm.size());
  for (const GhostLink& link : mesh_.ghost_links()) {
    links[link.rank] = &link;
    for (const int node : link.send) {
      for (int slot = starts_[node]; slot < starts_[node + 1]; ++slot)
        by_rank[link.rank].push_back(delegates_[patch_of_[slot]]);
    }
  }
  std::vector<Delegate> told;
  std::vector<int> counts;
  for (const std::vector<Delegate>& some : by_rank) {
    told.insert(told.end(), some.begin(), some.end());
    counts.push_back(count(some));
  }
  const std::vector<Delegate> heard = comm.exchange(told, counts, comm.incoming_counts(counts));

  bool has_changed = false;
  auto next = heard.begin();
  for (const GhostLink* link : links) {
    if (link == nullptr) continue;
    for (const int node : link->receive) {
      for (int slot = starts_[node]; slot < starts_[node + 1]; ++slot, ++next) {
        if (!next->outranks(delegates_[patch_of_[slot]])) continue;
        delegates_[patch_of_[slot]] = *next;
        has_changed = true;
      }
    }
  }
  return has_changed;
}

std::vector<Patches::Parent> Patches::parents_of(int node) const {
  // A patch at the fringe of its hat is not worth a cell. Every node has one hat higher than this.
  const double least_height = 0.99 / width_;
  std::vector<Parent> parents;
  double sum = 0;
  for (int slot = starts_[node]; slot < starts_[node + 1]; ++slot) {
    const Delegate& delegate = delegates_[patch_of_[slot]];
    if (delegate.height < least_height) continue;
    if (delegate.id == mesh_.node_id(node)) return {{delegate, 1}};
    sum += parents.emplace_back(Parent{delegate, slots_[slot].height}).weight;
  }
  for (Parent& parent : parents) parent.weight /= sum;
  return parents;
}

}  // namespace tawara::multiscale
