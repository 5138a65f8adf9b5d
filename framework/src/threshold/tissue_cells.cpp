#include "threshold/tissue_cells.hpp"

#include <algorithm>

#include "tawara/support/hash.hpp"

namespace tawara {
namespace {

/// Of one of the batch's cells, drawn by the seed, whichever rank has it.
std::optional<Excitability> try_one_cell(const Domain& domain, const Cells::Batch& batch, int seed) {
  const Sites& sites = domain.sites();
  const Comm& comm = domain.mesh().comm();
  const auto lot = [&](int site) { return random_fraction(seed, sites.ids[site]); };
  const auto drawn =
      std::min_element(batch.sites.begin(), batch.sites.end(), [&](int a, int b) { return lot(a) < lot(b); });
  const int owner = comm.rank_of_min(batch.sites.empty() ? HUGE_VAL : lot(*drawn));
  Sites copies;
  if (comm.rank() == owner) {
    copies.nodes.assign(kicked_cells, sites.nodes[*drawn]);
    copies.ids.assign(kicked_cells, sites.ids[*drawn]);
  }
  const Vector v("tawara::kicked cells", copies.nodes.size());
  Cells cells(domain.mesh(), domain.tissue(), copies, v, changes_at(domain, copies.nodes));
  const double dt = trial_step(*cells.batches().at(0).model);
  std::optional<Excitability> found;
  if (comm.rank() == owner) found = excitability_of(v, dt, [&] { cells.advance({dt, 1, {}}, {}); });
  comm.broadcast(found, owner);
  return found;
}

/// Where fields make the cells differ, some may be scar.
std::optional<Excitability> tallest_of(const Domain& domain, const Cells::Batch& batch) {
  const int tries = domain.mesh().comm().any(!batch.model->initial_voltages().empty()) ? 6 : 1;
  std::optional<Excitability> tallest;
  for (int seed = 0; seed < tries; ++seed) {
    const std::optional<Excitability> cell = try_one_cell(domain, batch, seed);
    if (cell && (!tallest || cell->height > tallest->height)) tallest = cell;
  }
  return tallest;
}

}  // namespace

void with_plain_cells(const Domain& domain, const std::function<void(const Domain&)>& use) {
  if (domain.holds_cells()) return use(domain);
  const DomainSettings settings = domain.settings().without_stimuli();
  Log silent;
  const std::shared_ptr<const Mesh> borrowed(std::shared_ptr<void>(), &domain.mesh());
  use(Domain(settings, borrowed, silent));
}

ExcitableCells excitable_cells(const Domain& domain) {
  ExcitableCells cells{{}, std::vector<int>(domain.mesh().owned_node_count(), -1), {}};
  double tallest = 0;
  for (const Cells::Batch& batch : domain.cells().batches()) {
    for (const int site : batch.sites)
      cells.batch_at_node[domain.sites().nodes[site]] = count(cells.by_batch);
    const auto& cell = cells.by_batch.emplace_back(tallest_of(domain, batch));
    if (cell) tallest = std::max(tallest, cell->height);
  }
  if (tallest == 0) throw InputError("there is no threshold, since none of the tissue's cells is excitable.");
  for (std::optional<Excitability>& cell : cells.by_batch) {
    // A passive cell that drifts to its rest has a small height of its own.
    if (cell && cell->height < tallest / 4) cell.reset();
    if (cell && cell->rise_time > cells.slowest.rise_time) cells.slowest = *cell;
  }
  return cells;
}

ChangesByEntry changes_at(const Domain& domain, const std::vector<int>& nodes) {
  const TissueEntries& entries = domain.settings().tissue;
  ChangesByEntry changes = entries.cell_changes;
  for (int k = 0; k < count(changes); ++k) {
    if (!changes[k]) continue;
    const Selection selected = select_nodes(entries[k].where, domain.mesh());
    const auto is_reached = [&](int node) {
      return selected[node] && domain.tissue().at_node(node).cell <= &entries[k];
    };
    if (!domain.mesh().comm().any(std::any_of(nodes.begin(), nodes.end(), is_reached))) changes[k].reset();
  }
  return changes;
}

}  // namespace tawara
