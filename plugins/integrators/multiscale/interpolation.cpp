#include "interpolation.hpp"

#include <map>
#include <unordered_map>

namespace tawara::multiscale {
namespace {

/// Keeps one copy of each list.
template <class T>
struct DistinctLists {
  using List = std::array<T, most_corners>;

  std::map<List, int> numbers;
  std::vector<T> values;

  int number_of(const List& list, int width) {
    const auto [entry, is_new] = numbers.try_emplace(list, count(numbers));
    if (is_new) values.insert(values.end(), list.begin(), list.begin() + width);
    return entry->second;
  }
};

/// Summing differences keeps a value exact where all the parents have it.
KOKKOS_FORCEINLINE_FUNCTION double interpolated(const Interpolation::Stencils& stencils, int width, int cell,
                                                const double* coarse, std::size_t components) {
  const int* parents = stencils.parents.data() + std::ptrdiff_t{stencils.parents_at(cell)} * width;
  const float* weights = stencils.weights.data() + std::ptrdiff_t{stencils.weights_at(cell)} * width;
  const double first = coarse[parents[0] * components];
  double sum = first;
  for (int k = 1; k < width; ++k) sum += weights[k] * (coarse[parents[k] * components] - first);
  return sum;
}

template <int width>
void spread_by(const Interpolation::Stencils& stencils, const ConstVector& coarse, int components,
               const cell::StateArray& fine, int first_row) {
  for_each(
      "multiscale::interpolate", count(stencils.parents_at), KOKKOS_LAMBDA(int cell) {
        double* to = &fine(cell, first_row);
        for (int k = 0; k < components; ++k, to += cell::StateArray::block_cells)
          *to = interpolated(stencils, width, cell, coarse.data() + k, components);
      });
}

}  // namespace

Interpolation::Interpolation(const Mesh& mesh, const Patches& patches, const std::vector<int>& nodes,
                             int width)
    : comm_(mesh.comm()), stencils_{1, {}, {}, {}, {}} {
  while (stencils_.width < width) stencils_.width *= 2;
  std::unordered_map<GlobalId, int> places;
  for (int cell = 0; cell < count(nodes); ++cell) {
    const GlobalId id = mesh.node_id(nodes[cell]);
    if (patches.parents_of(nodes[cell])[0].delegate.id != id) continue;
    places[id] = count(coarse_cells_);
    coarse_cells_.push_back(cell);
  }

  std::vector<Ghost> ghosts;
  const auto place_of = [&](const Delegate& delegate) {
    const auto [entry, is_new] = places.try_emplace(delegate.id, count(places));
    if (is_new) ghosts.push_back({entry->second, delegate.owner, delegate.id});
    return entry->second;
  };
  DistinctLists<int> parent_lists;
  DistinctLists<float> weight_lists;
  std::vector<int> parents_at, weights_at;
  for (const int node : nodes) {
    const std::vector<Patches::Parent> found = patches.parents_of(node);
    DistinctLists<int>::List parents{};
    DistinctLists<float>::List weights{};
    for (int k = 0; k < stencils_.width; ++k) {
      parents[k] = k < count(found) ? place_of(found[k].delegate) : parents[0];
      weights[k] = k < count(found) ? static_cast<float>(found[k].weight) : 0;
    }
    parents_at.push_back(parent_lists.number_of(parents, stencils_.width));
    weights_at.push_back(weight_lists.number_of(weights, stencils_.width));
  }
  stencils_.parents_at = to_device("multiscale::lists of parents", parents_at);
  stencils_.weights_at = to_device("multiscale::lists of weights", weights_at);
  stencils_.parents = to_device("multiscale::parents", parent_lists.values);
  stencils_.weights = to_device("multiscale::weights", weight_lists.values);

  size_with_ghosts_ = count(places);
  links_ = link_ghosts(comm_, std::move(ghosts), [&](GlobalId id) { return places.at(id); });
  std::vector<int> sent;
  for (const GhostLink& link : links_) sent.insert(sent.end(), link.send.begin(), link.send.end());
  sent_ = to_device("multiscale::sent cells", sent);
}

Halo Interpolation::halo(int components) const {
  const auto each_component = [&](const std::vector<int>& cells) {
    std::vector<int> places;
    for (const int cell : cells) {
      for (int k = 0; k < components; ++k) places.push_back(cell * components + k);
    }
    return places;
  };
  GhostLinks links;
  for (const GhostLink& link : links_)
    links.push_back({link.rank, each_component(link.send), each_component(link.receive)});
  return {comm_, links};
}

void Interpolation::spread(const ConstVector& coarse, int components, const cell::StateArray& fine,
                           int first_row) const {
  if (stencils_.width == 1) return spread_by<1>(stencils_, coarse, components, fine, first_row);
  if (stencils_.width == 2) return spread_by<2>(stencils_, coarse, components, fine, first_row);
  if (stencils_.width == 4) return spread_by<4>(stencils_, coarse, components, fine, first_row);
  spread_by<most_corners>(stencils_, coarse, components, fine, first_row);
}

Indices Interpolation::needed_for(const Indices& cells) const {
  const int owned = count(coarse_cells_), width = stencils_.width, sent_count = count(sent_);
  const bool needs_all = count(cells) >= (owned - sent_count) / width;
  const Array<int> needed("multiscale::needed cells", needs_all ? owned : sent_count + count(cells) * width);
  const Stencils stencils = stencils_;
  const Indices sent = sent_;
  for_each(
      "multiscale::list needed cells", count(needed), KOKKOS_LAMBDA(int i) {
        if (needs_all || i < sent_count) {
          needed(i) = needs_all ? i : sent(i);
          return;
        }
        const int k = i - sent_count;
        const int parent = stencils.parents(stencils.parents_at(cells(k / width)) * width + k % width);
        needed(i) = parent < owned ? parent : 0;
      });
  return needed;
}

void Interpolation::sample(const ConstVector& coarse, const Indices& cells, const Vector& values) const {
  const Stencils stencils = stencils_;
  for_each(
      "multiscale::sample", count(cells), KOKKOS_LAMBDA(int i) {
        values(i) = interpolated(stencils, stencils.width, cells(i), coarse.data(), 1);
      });
}

}  // namespace tawara::multiscale
