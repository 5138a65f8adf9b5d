#include "switching.hpp"

#include <algorithm>
#include <map>

#include "constraint.hpp"

namespace tawara::mortar {
namespace {

int kind_number(const Interface& side) {
  return (side.lower_is_refined ? 1 : 0) + (side.upper_is_refined ? 2 : 0);
}

SwitchBlock append(std::vector<SlaveRow> rows, bool matches, std::vector<SwitchEntry>& entries) {
  SwitchBlock block{};
  block.first = count(entries);
  for (SlaveRow& row : rows) {
    const auto greatest = std::max_element(row.of_master.begin(), row.of_master.end(),
                                           [](const Term& a, const Term& b) { return a.weight < b.weight; });
    entries.push_back({row.node, greatest->node, greatest->weight});
    if (matches) block.twin = greatest->node - row.node;
    row.of_master.erase(greatest);
  }
  const auto append_terms = [&](std::vector<Term> SlaveRow::*terms) {
    for (const SlaveRow& row : rows) {
      for (const Term& term : row.*terms) entries.push_back({row.node, term.node, term.weight});
    }
    return count(entries);
  };
  block.further = count(entries);
  block.rim = append_terms(&SlaveRow::of_master);
  block.end = append_terms(&SlaveRow::of_own_rim);
  return block;
}

std::vector<int> side_of(const Lattice& nodes, int axis, bool upper) {
  Lattice side = nodes;
  side.extent[axis] = 1;
  Triple shift{};
  shift[axis] = upper ? nodes.extent[axis] - 1 : 0;
  std::vector<int> listed;
  for (int k = 0; k < side.size(); ++k) listed.push_back(nodes.index(side.at(k) + shift));
  return listed;
}

template <Pass pass>
void run(const std::array<Array<const PlacedBlock>, 3>& by_axis, const Array<const SwitchEntry>& entries,
         const Vector& values) {
  for (const auto& interfaces : by_axis) {
    if (count(interfaces) > 0)
      for_each("mortar::Q", count(interfaces), SwitchKernel<pass>{interfaces, entries, values});
  }
}

}  // namespace

Switching::Switching(const Decomposition& parts) : parts_(parts) {
  std::vector<SwitchEntry> entries;
  for (int axis = 0; axis < parts.dimension(); ++axis) {
    for (int number = 0; number < 4; ++number) {
      const Interface side{axis, number % 2 == 1, number >= 2};
      kinds_[axis][kind_number(side)] = {
          append(constraint_on(side, parts), side.lower_is_refined == side.upper_is_refined, entries),
          side_of(parts.nodes(side.slave_is_refined()), axis, side.slave_is_lower()),
          side_of(parts.nodes(side.master_is_refined()), axis, !side.slave_is_lower())};
    }
    Triple step{};
    step[axis] = 1;
    for (int lower = 0; lower < parts.size(); ++lower) {
      const int upper = parts.neighbor(lower, step);
      if (upper >= 0 && (parts.owns(lower) || parts.owns(upper))) pairs_.push_back({axis, lower, upper});
    }
  }
  entries_ = to_device("mortar::blocks of Q", entries);
}

Flags Switching::neighbors() const {
  Flags flags(parts_.size());
  for (const Pair& pair : pairs_) flags[pair.lower] = flags[pair.upper] = true;
  return flags;
}

/// Where two ranks meet, each gets the other's side, and both work out the whole interface.
void Switching::arrange(const Layout& layout) {
  std::array<std::vector<PlacedBlock>, 3> by_axis;
  std::map<int, GhostLink> by_rank;
  for (const auto& [axis, lower, upper] : pairs_) {
    const Interface side{axis, layout.is_refined(lower), layout.is_refined(upper)};
    const int slave = side.slave_is_lower() ? lower : upper, master = lower + upper - slave;
    const Kind& kind = kinds_[axis][kind_number(side)];
    by_axis[axis].push_back({kind.block, layout.start(slave), layout.start(master)});
    if (parts_.owner(slave) == parts_.owner(master)) continue;
    const bool owns_slave = parts_.owns(slave);
    GhostLink& link = by_rank[parts_.owner(owns_slave ? master : slave)];
    for (const int node : kind.slave_side)
      (owns_slave ? link.send : link.receive).push_back(layout.start(slave) + node);
    for (const int node : kind.master_side)
      (owns_slave ? link.receive : link.send).push_back(layout.start(master) + node);
  }
  for (int axis = 0; axis < parts_.dimension(); ++axis)
    by_axis_[axis] = to_device("mortar::interfaces", by_axis[axis]);
  GhostLinks links;
  for (const auto& [rank, link] : by_rank) links.push_back({rank, link.send, link.receive});
  sides_.emplace(parts_.comm(), links);
}

void Switching::apply(const Vector& x) {
  sides_->update(x);
  run<Pass::forward>(by_axis_, entries_, x);
}

void Switching::apply_transposed(const Vector& y) {
  sides_->update(y);
  run<Pass::transposed>(by_axis_, entries_, y);
}

void Switching::condense_diagonal(const Vector& diagonal) {
  sides_->update(diagonal);
  run<Pass::diagonal>(by_axis_, entries_, diagonal);
}

}  // namespace tawara::mortar
