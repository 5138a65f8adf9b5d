#include "two_mesh_cells.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"

namespace tawara::multiscale {
namespace {

/// Negative if it is not in the list.
int place_in(const std::vector<int>& list, int item) {
  const auto found = std::find(list.begin(), list.end(), item);
  return found != list.end() ? static_cast<int>(found - list.begin()) : -1;
}

/// Empty if the values are.
ConstVector gathered(const ConstVector& values, const Indices& at, const Vector& room) {
  if (count(values) == 0) return {};
  gather(values, at, room);
  return room;
}

/// As `scatter`, for a list that may repeat a place, with the same value.
void scatter_repeated(const ConstVector& from, const Indices& at, const Vector& to) {
  for_each(
      "multiscale::scatter needed values", count(at),
      KOKKOS_LAMBDA(int i) { Kokkos::atomic_exchange(&to(at(i)), from(i)); });
}

void read_row(const cell::StateArray& own, int row, const Indices& cells, const Vector& values) {
  for_each(
      "multiscale::read fast state", count(cells), KOKKOS_LAMBDA(int i) { values(i) = own(cells(i), row); });
}

void write_row(const cell::StateArray& own, int row, const ConstVector& values) {
  for_each(
      "multiscale::set fast state", count(values), KOKKOS_LAMBDA(int i) { own(i, row) = values(i); });
}

}  // namespace

TwoMeshCells::TwoMeshCells(const cell::Makings& makings, Interpolation interpolation, const Sites& sites,
                           const std::vector<int>& own_sites, bool has_instant_current)
    : interpolation_(std::move(interpolation)),
      cells_(makings, interpolation_.coarse_cells(), has_instant_current),
      coarse_cells_(to_device("multiscale::coarse cells", interpolation_.coarse_cells())),
      coarse_v_("multiscale::coarse v", coarse_count()),
      coarse_stimulus_("multiscale::coarse stimulus", coarse_count()),
      held_("multiscale::slow current and factors",
            static_cast<std::size_t>(interpolation_.size_with_ghosts()) * cells_.held_count()),
      held_halo_(interpolation_.halo(cells_.held_count())),
      one_value_("multiscale::coarse values", interpolation_.size_with_ghosts()),
      one_value_halo_(interpolation_.halo(1)) {
  std::vector<int> coarse_sites, coarse_nodes;
  for (const int cell : interpolation_.coarse_cells()) {
    const int site = coarse_sites.emplace_back(own_sites[cell]);
    coarse_nodes.push_back(sites.nodes[site]);
    coarse_ids_.push_back(sites.ids[site]);
  }
  coarse_sites_ = to_device("multiscale::coarse sites", coarse_sites);
  coarse_nodes_ = to_device("multiscale::coarse nodes", coarse_nodes);
}

void TwoMeshCells::refresh_slow_current(double dt, const ConstVector& v, const ConstVector& stimulus) {
  cells_.find_slow_part(dt, gathered(v, coarse_sites_, coarse_v_),
                        gathered(stimulus, coarse_nodes_, coarse_stimulus_), held_);
  spread_held();
}

void TwoMeshCells::spread_held() {
  held_halo_.update(held_);
  interpolation_.spread(held_, cells_.held_count(), cells_.own(), cells_.first_held());
}

void TwoMeshCells::advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) {
  // The coarse cells follow the fine mesh's V, and what they would make of it is dropped.
  gather(v, coarse_cells_, coarse_v_);
  cells_.advance_whole(step.dt, coarse_v_, gathered(stimulus, coarse_cells_, coarse_stimulus_));
  cells_.advance_fast(step.dt, v, stimulus);
}

void TwoMeshCells::read(int variable, const Indices& cells, const ConstVector& v,
                        const Vector& values) const {
  const int row = place_in(cells_.equations().states, variable);
  if (row >= 0) return read_row(cells_.own(), row, cells, values);
  const int current = variable - count(description().states);
  if (current == count(description().currents) || place_in(cells_.equations().currents, current) >= 0)
    return cells_.read_current(current, cells, v, values);

  const Indices needed = interpolation_.needed_for(cells);
  const Vector found("multiscale::needed values", count(needed));
  cells_.read_whole(variable, needed, gathered(v, coarse_cells_, coarse_v_), found);
  scatter_repeated(found, needed, one_value_);
  one_value_halo_.update(one_value_);
  interpolation_.sample(one_value_, cells, values);
}

void TwoMeshCells::set_state(int state, const ConstVector& values) {
  const int row = place_in(cells_.equations().states, state);
  if (row >= 0) write_row(cells_.own(), row, values);
  gather(values, coarse_cells_, one_value_);
  cells_.set_whole_state(state, one_value_);
}

void TwoMeshCells::save_or_load(Archive& archive) {
  std::vector<int> all(coarse_count());
  std::iota(all.begin(), all.end(), 0);
  for (const int state : cells_.equations().states) {
    cells_.read_whole(state, to_device("multiscale::all coarse cells", all), {}, one_value_);
    save_or_load_vector(archive, "coarse/" + description().states[state].name, coarse_ids_, one_value_);
    cells_.set_whole_state(state, one_value_);
  }
  for (int k = 0; k < cells_.held_count(); ++k) {
    for (int cell = 0; cell < count(all); ++cell) all[cell] = cell * cells_.held_count() + k;
    const Indices places = to_device("multiscale::held places", all);
    gather(held_, places, one_value_);
    save_or_load_vector(archive, fmt::format("held/{}", k), coarse_ids_, one_value_);
    scatter(one_value_, places, held_);
  }
  if (archive.is_loading()) spread_held();
}

}  // namespace tawara::multiscale
