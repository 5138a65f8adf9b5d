#include "splitter.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/parallel/with_ghosts.hpp"

namespace tawara::multiscale {
namespace {

/// A field of a few values marks kinds of cell, as the layers of a wall; any other is taken to be smooth.
void tell_apart(const CellField& field, const std::vector<int>& nodes, std::vector<double>& kinds) {
  if (count(field.levels) >= CellField::most_levels) return;
  for (int cell = 0; cell < count(nodes); ++cell) {
    const auto level = std::lower_bound(field.levels.begin(), field.levels.end(), field.values[cell]);
    kinds[nodes[cell]] =
        kinds[nodes[cell]] * count(field.levels) + static_cast<double>(level - field.levels.begin());
  }
}

}  // namespace

std::unique_ptr<IonicModel> Splitter::operator()(const std::vector<int>& sites,
                                                 CellSurroundings& surroundings,
                                                 const Cells::MakeModel& make) const {
  const Mesh& mesh = domain.mesh();
  std::vector<int> nodes;
  std::vector<double> kinds(mesh.owned_node_count(), -1);
  bool shares_nodes = false;
  for (const int site : sites) {
    double& kind = kinds[nodes.emplace_back(domain.sites().nodes[site])];
    shares_nodes = shares_nodes || kind == 0;
    kind = 0;
  }
  if (mesh.comm().any(shares_nodes))
    throw InputError("two meshes need one cell at a node, and this operator has several. Use semi_implicit.");

  surroundings.field = [&, field_named = surroundings.field](const std::string& name) {
    CellField field = field_named(name);
    tell_apart(field, nodes, kinds);
    return field;
  };
  std::unique_ptr<TwoMeshCells> cells;
  surroundings.take_over = [&](const cell::Makings& makings) {
    Interpolation interpolation(mesh, Patches(mesh, domain.tissue(), coarse, with_ghosts(mesh, kinds)), nodes,
                                coarse.width());
    cells = std::make_unique<TwoMeshCells>(makings, std::move(interpolation), domain.sites(), sites,
                                           has_instant_current);
    const Scheme scheme = makings.scheme;
    if (scheme != Scheme::forward_euler && scheme != Scheme::rk2 && scheme != Scheme::rk4) return;
    log.warn(
        fmt::format("on two meshes only the slow states follow {}; the fast ones and V take Rush-Larsen "
                    "steps, so waves may travel otherwise than on one mesh.",
                    to_string(scheme)));
  };
  std::unique_ptr<IonicModel> model = make();
  if (!cells) return model;
  cells->adopt(std::move(model));
  split.push_back(cells.get());
  return cells;
}

}  // namespace tawara::multiscale
