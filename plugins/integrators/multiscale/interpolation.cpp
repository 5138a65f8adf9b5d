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

/// One cell's parents and weights.
template <int width>
struct Stencil {
  const double* parents[width];
  double weights[width];

  KOKKOS_FORCEINLINE_FUNCTION Stencil(const Interpolation::Stencils& all, int cell, const double* coarse,
                                      std::ptrdiff_t components) {
    const int* numbers = all.parents.data() + std::ptrdiff_t{all.parents_at(cell)} * width;
    const float* shares = all.weights.data() + std::ptrdiff_t{all.weights_at(cell)} * width;
    for (int k = 0; k < width; ++k) {
      parents[k] = coarse + numbers[k] * components;
      weights[k] = shares[k];
    }
  }

  /// Summing differences keeps a value exact where all the parents have it.
  KOKKOS_FORCEINLINE_FUNCTION double operator()(int component) const {
    const double first = parents[0][component];
    double sum = first;
    for (int k = 1; k < width; ++k) sum += weights[k] * (parents[k][component] - first);
    return sum;
  }
};

/// Most models hold two numbers, and the loop is much shorter when the compiler knows it.
template <int width, int known_components>
void spread_by(const Interpolation::Stencils& stencils, const double* coarse, int given_components,
               const cell::StateArray& fine, int first_row) {
  constexpr int block_cells = cell::StateArray::block_cells;
  const int cells = count(stencils.parents_at);
  // A thread of the host takes a whole block.
  constexpr int each = device_is_host ? block_cells : 1;
  for_each(
      "multiscale::interpolate", (cells + each - 1) / each, KOKKOS_LAMBDA(int item) {
        const int components = known_components > 0 ? known_components : given_components;
        const int first = item * each, size = cells - first < each ? cells - first : each;
        double* __restrict to = &fine(first, first_row);
        for (int i = 0; i < size; ++i) {
          const Stencil<width> stencil(stencils, first + i, coarse, components);
          for (int k = 0; k < components; ++k) to[k * block_cells + i] = stencil(k);
        }
      });
}

template <int width>
void sample_by(const Interpolation::Stencils& stencils, const double* coarse, const Indices& cells,
               const Vector& values) {
  for_each(
      "multiscale::sample", count(cells),
      KOKKOS_LAMBDA(int i) { values(i) = Stencil<width>(stencils, cells(i), coarse, 1)(0); });
}

template <class Work>
void with_width(int width, const Work& work) {
  if (width == 1) return work(std::integral_constant<int, 1>());
  if (width == 2) return work(std::integral_constant<int, 2>());
  if (width == 4) return work(std::integral_constant<int, 4>());
  work(std::integral_constant<int, most_corners>());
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
  with_width(stencils_.width, [&](auto width) {
    (components == 2 ? spread_by<width(), 2> : spread_by<width(), 0>)(stencils_, coarse.data(), components,
                                                                      fine, first_row);
  });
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
  with_width(stencils_.width,
             [&](auto width) { sample_by<width()>(stencils_, coarse.data(), cells, values); });
}

}  // namespace tawara::multiscale
