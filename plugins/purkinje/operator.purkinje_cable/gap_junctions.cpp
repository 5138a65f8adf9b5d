#include "gap_junctions.hpp"

#include "tawara/linear/vectors.hpp"

namespace tawara::purkinje {
namespace {

/// The currents add up to zero, so the junction is at the mean of its cells.
KOKKOS_INLINE_FUNCTION double mean_between(const ConstVector& v, int first, int last) {
  if (last - first == 2) return 0.5 * (v(first) + v(first + 1));
  double sum = 0;
  for (int cell = first; cell < last; ++cell) sum += v(cell);
  return sum / (last - first);
}

}  // namespace

GapJunctions::GapJunctions(const Network& network, double section) {
  std::vector<int> starts{0}, fixed_nodes;
  std::vector<double> drops, fixed_potentials;
  for (int node = 0; node < network.owned_node_count(); ++node) {
    starts.push_back(network.starts[node + 1]);
    for (int branch = starts[node]; branch < starts[node + 1]; ++branch)
      drops.push_back(network.branches[branch].conductance * section * network.gap_resistances[node] / 2);
    if (const std::optional<double>& potential = network.potentials[node]) {
      fixed_nodes.push_back(node);
      fixed_potentials.push_back(*potential);
    }
  }
  starts_ = to_device("purkinje::first cells", starts);
  drops_ = to_device("purkinje::drops", drops);
  resistances_ = to_device("purkinje::gap resistances", network.gap_resistances);
  fixed_nodes_ = to_device("purkinje::fixed ends", fixed_nodes);
  fixed_potentials_ = to_device("purkinje::fixed potentials", fixed_potentials);
}

void GapJunctions::potentials_from_cells(const ConstVector& v, const Vector& potentials) const {
  const Indices starts = starts_;
  for_each(
      "purkinje::potentials", count(starts) - 1,
      KOKKOS_LAMBDA(int node) { potentials(node) = mean_between(v, starts(node), starts(node + 1)); });
  scatter(fixed_potentials_, fixed_nodes_, potentials);
}

void GapJunctions::currents_from_cells(const ConstVector& v, const Vector& currents) const {
  const Indices starts = starts_;
  const ConstVector resistances = resistances_;
  for_each(
      "purkinje::currents", count(starts) - 1, KOKKOS_LAMBDA(int node) {
        const double potential = mean_between(v, starts(node), starts(node + 1));
        double drops = 0;
        for (int cell = starts(node); cell < starts(node + 1); ++cell) drops += std::abs(v(cell) - potential);
        currents(node) = drops / resistances(node);
      });
}

void GapJunctions::unknowns_from_cells(const ConstVector& v, const Vector& unknowns) const {
  const Indices starts = starts_, fixed_nodes = fixed_nodes_;
  const ConstVector drops = drops_, fixed_potentials = fixed_potentials_;
  for_each(
      "purkinje::cells to junctions", count(starts) - 1, KOKKOS_LAMBDA(int node) {
        const int first = starts(node), last = starts(node + 1);
        const double potential = unknowns(first) = mean_between(v, first, last);
        for (int cell = first + 1; cell < last; ++cell) unknowns(cell) = (v(cell) - potential) / drops(cell);
      });
  for_each(
      "purkinje::hold ends", count(fixed_nodes),
      KOKKOS_LAMBDA(int end) { unknowns(starts(fixed_nodes(end))) = fixed_potentials(end); });
}

void GapJunctions::cells_from_unknowns(const ConstVector& unknowns, const ConstVector& change,
                                       const Vector& v) const {
  const Indices starts = starts_;
  const ConstVector drops = drops_;
  for_each(
      "purkinje::junctions to cells", count(starts) - 1, KOKKOS_LAMBDA(int node) {
        const int first = starts(node), last = starts(node + 1);
        const double potential = unknowns(first) + change(first);
        double others = 0;
        for (int cell = first + 1; cell < last; ++cell) {
          const double drop = drops(cell) * (unknowns(cell) + change(cell));
          v(cell) = potential + drop;
          others += drop;
        }
        v(first) = potential - others;
      });
}

}  // namespace tawara::purkinje
