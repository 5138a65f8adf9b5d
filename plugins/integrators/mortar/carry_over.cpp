#include <numeric>

#include "live_cells.hpp"

namespace tawara::mortar {
namespace {

Indices all_in(const CellRange& range) {
  std::vector<int> cells(range.last - range.first);
  std::iota(cells.begin(), cells.end(), range.first);
  return to_device("mortar::cells", cells);
}

}  // namespace

template <class Use>
void LiveCells::each_source(const Batch& batch, int fine_cell, const Use& use) const {
  const Spot spot = mesh_.spot_of((*batch.nodes)[fine_cell]);
  const int first = mesh_.first_node(spot.subdomain, false);
  each_parent(parts_.nodes(false), parts_.halvings(), spot.at, [&](int node, double weight) {
    if (const int cell = batch.cell_at(first + node); cell >= 0) use(cell, weight);
  });
}

bool LiveCells::can_be_coarse(int own_subdomain) const {
  for (const Batch& batch : batches_) {
    const CellRange fine = cells_of(batch, own_subdomain, true);
    if (fine.last - fine.first == parts_.nodes(true).size()) return true;
    for (int cell = fine.first; cell < fine.last; ++cell) {
      bool has_source = false;
      each_source(batch, cell, [&](int /*source*/, double /*weight*/) { has_source = true; });
      if (!has_source) return false;
    }
  }
  return true;
}

void LiveCells::refine(const Batch& batch, int subdomain) const {
  struct Share {
    int to, from;
    double weight;
  };
  const CellRange fine = cells_of(batch, subdomain, true), coarse = cells_of(batch, subdomain, false);
  std::vector<Share> shares;
  std::vector<double> totals(fine.last - fine.first);
  for (int to = 0; to < count(totals); ++to) {
    each_source(batch, fine.first + to, [&](int source, double weight) {
      shares.push_back({to, source - coarse.first, weight});
      totals[to] += weight;
    });
  }
  const Indices sources = all_in(coarse), targets = all_in(fine);
  for (int state = 0; state < batch.state_count(); ++state) {
    const std::vector<double> before = batch.read(state, sources);
    std::vector<double> after(totals.size());
    for (const Share& share : shares) after[share.to] += share.weight * before[share.from];
    for (int to = 0; to < count(after); ++to) after[to] /= totals[to];
    batch.model->write(state, targets, to_device("mortar::refined state", after));
  }
}

void LiveCells::coarsen(const Batch& batch, int subdomain) const {
  const CellRange coarse = cells_of(batch, subdomain, false);
  std::vector<int> twins;
  for (int cell = coarse.first; cell < coarse.last; ++cell) {
    const Triple at = mesh_.spot_of((*batch.nodes)[cell]).at;
    twins.push_back(batch.cell_at(mesh_.first_node(subdomain, true) + parts_.nodes(true).index(at)));
  }
  const Indices sources = to_device("mortar::cells", twins), targets = all_in(coarse);
  const Vector values("mortar::coarsened state", twins.size());
  for (int state = 0; state < batch.state_count(); ++state) {
    batch.model->read(state, sources, {}, values);
    batch.model->write(state, targets, values);
  }
}

void LiveCells::carry_over(const Layout& from, const Layout& to) {
  for (const Batch& batch : batches_) {
    for (const int subdomain : parts_.own()) {
      if (batch.state_count() == 0 || from.is_refined(subdomain) == to.is_refined(subdomain)) continue;
      to.is_refined(subdomain) ? refine(batch, subdomain) : coarsen(batch, subdomain);
    }
  }
}

}  // namespace tawara::mortar
