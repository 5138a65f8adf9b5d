#include "live_cells.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"
#include "tawara/support/archive_checks.hpp"

namespace tawara::mortar {
namespace {

void copy_between(const ConstVector& from, const Indices& from_at, const Vector& to, const Indices& to_at) {
  for_each(
      "mortar::copy", count(from_at), KOKKOS_LAMBDA(int i) { to(to_at(i)) = from(from_at(i)); });
}

}  // namespace

int LiveCells::Batch::cell_from(int node) const {
  return static_cast<int>(std::lower_bound(nodes->begin(), nodes->end(), node) - nodes->begin());
}

int LiveCells::Batch::cell_at(int node) const {
  const int cell = cell_from(node);
  return cell < count(*nodes) && (*nodes)[cell] == node ? cell : -1;
}

std::vector<double> LiveCells::Batch::read(int state, const Indices& cells) const {
  const Vector values("mortar::one state", cells.size());
  model->read(state, cells, {}, values);
  return to_host(values);
}

LiveCells::LiveCells(const Decomposition& parts, const BrokenMesh& mesh, Domain& domain)
    : parts_(parts), mesh_(mesh), domain_(domain) {
  for (const Cells::Batch& made : domain.cells().batches()) {
    Batch& batch = batches_.emplace_back();
    batch.model = made.model.get();
    batch.nodes = &made.sites;
    batch.v = Vector("mortar::cells' v", made.sites.size());
    batch.stimulus = Vector("mortar::cells' stimulus", made.sites.size());
    gather(domain.voltage(), to_device("mortar::cells' nodes", made.sites), batch.v);
    // A model that cannot do this says so now, not in the middle of the run.
    if (batch.state_count() > 0) batch.model->write(0, {}, {});
  }
}

CellRange LiveCells::cells_of(const Batch& batch, int subdomain, bool refined) const {
  const int first = mesh_.first_node(subdomain, refined);
  return {batch.cell_from(first), batch.cell_from(first + parts_.nodes(refined).size())};
}

LiveCells::Listing LiveCells::list(const Batch& batch, const Layout& layout, const Flags& chosen) const {
  std::vector<int> cells, places;
  std::vector<CellRange> ranges;
  for (const bool refined : {true, false}) {
    for (const int subdomain : parts_.own()) {
      if (layout.is_refined(subdomain) != refined || !chosen[subdomain]) continue;
      const CellRange range = cells_of(batch, subdomain, refined);
      const int shift = layout.start(subdomain) - mesh_.first_node(subdomain, refined);
      const int offset = count(cells) - range.first;
      cells.resize(offset + range.last);
      places.resize(offset + range.last);
      for (int cell = range.first; cell < range.last; ++cell) {
        cells[offset + cell] = cell;
        places[offset + cell] = (*batch.nodes)[cell] + shift;
      }
      if (ranges.empty() || ranges.back().last != range.first) ranges.push_back(range);
      ranges.back().last = range.last;
    }
  }
  return {to_device("mortar::live cells", cells), to_device("mortar::live places", places), ranges};
}

void LiveCells::arrange(const Layout& layout) {
  for (Batch& batch : batches_) batch.live = list(batch, layout, Flags(parts_.size(), true));
}

void LiveCells::set_stimulus(const NodeValues& stimulus) {
  for (Batch& batch : batches_) {
    scatter(Vector("mortar::no stimulus", batch.stimulated.size()), batch.stimulated, batch.stimulus);
    NodeValues own;
    std::vector<bool> is_listed(batch.nodes->size());  // where stimuli overlap, a node comes once for each
    for (int k = 0; k < count(stimulus.nodes); ++k) {
      const int cell = batch.cell_at(stimulus.nodes[k]);
      if (cell < 0 || is_listed[cell]) continue;
      is_listed[cell] = true;
      own.add(cell, stimulus.values[k]);
    }
    batch.stimulated = to_device("mortar::stimulated cells", own.nodes);
    scatter(to_device("mortar::stimulus", own.values), batch.stimulated, batch.stimulus);
  }
}

void LiveCells::advance(double dt, const Vector& v) {
  for (const Batch& batch : batches_) {
    CellStep step{dt, 1, {}};
    step.only = &batch.live.ranges;
    copy_between(v, batch.live.places, batch.v, batch.live.cells);
    batch.model->advance(step, batch.v, count(batch.stimulated) > 0 ? batch.stimulus : Vector());
    copy_between(batch.v, batch.live.cells, v, batch.live.places);
  }
}

void LiveCells::read(const std::string& name, const Flags& chosen, const Layout& layout, const ConstVector& v,
                     const Vector& values) const {
  for (const Batch& batch : batches_) {
    const std::vector<std::string> names = batch.model->description().recordable();
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) continue;
    const Listing some = list(batch, layout, chosen);
    const Vector own("mortar::read values", some.cells.size());
    copy_between(v, some.places, batch.v, some.cells);
    batch.model->read(static_cast<int>(found - names.begin()), some.cells, batch.v, own);
    scatter(own, some.places, values);
  }
}

void LiveCells::require_sound(double time, const Layout& layout, const ConstVector& v) const {
  const std::vector<double> live = to_host(v);
  std::vector<double> all(mesh_.node_count());
  for (const int subdomain : parts_.own()) {
    std::copy_n(&live[layout.start(subdomain)], layout.nodes(subdomain).size(),
                &all[mesh_.first_node(subdomain, layout.is_refined(subdomain))]);
  }
  copy_to_device(all, domain_.voltage());
  domain_.require_sound(time);
}

void LiveCells::save_or_load(Archive& archive, const Layout& layout) {
  for (int number = 0; number < count(batches_); ++number) {
    const Batch& batch = batches_[number];
    std::vector<GlobalId> ids;
    for (const int cell : to_host(batch.live.cells)) {
      const int node = (*batch.nodes)[cell], subdomain = mesh_.spot_of(node).subdomain;
      ids.push_back(layout.id(subdomain, node - mesh_.first_node(subdomain, layout.is_refined(subdomain))));
    }
    save_or_check_count(archive, fmt::format("state_count/{}", number), batch.state_count(),
                        "another cell model");
    for (int state = 0; state < batch.state_count(); ++state) {
      std::vector<double> values = batch.read(state, batch.live.cells);
      archive.distributed(fmt::format("cells/{}/{}", number, batch.model->description().states[state].name),
                          ids, values);
      if (archive.is_loading())
        batch.model->write(state, batch.live.cells, to_device("mortar::loaded state", values));
    }
  }
}

}  // namespace tawara::mortar
