#include "tissue/stimulus_spread.hpp"

#include "tawara/fem/assemble.hpp"

namespace tawara {
namespace {

/// Each node's share of the integral of a density that depends on the material.
template <class Density>
std::vector<double> lumped(const Mesh& mesh, const Tissue& tissue, const Density& density) {
  const auto of_element = [&](int index) {
    const Element element = mesh.element(index);
    ElementMatrix matrix{};
    add_mass(matrix, element.shape, mesh.corners(element), density(tissue.at_element(index)), Mass::lumped);
    return matrix;
  };
  return row_sums(mesh, {of_element, tissue.is_uniform()});
}

std::vector<int> nodes_reached(const StimulusEntry& entry, const Mesh& mesh, const Tissue& tissue) {
  const Selection selection = select_nodes(entry.where, mesh);
  require_match(selection, entry.where, mesh);
  const bool needs_cells = entry.into != StimulusEntry::Into::extracellular && tissue.has_bath();
  std::vector<int> nodes;
  for (int node = 0; node < count(selection); ++node) {
    if (selection[node] && (!needs_cells || tissue.has_cells(node))) nodes.push_back(node);
  }
  if (needs_cells && !mesh.comm().any(!nodes.empty())) {
    entry.place->refuse(
        R"(reaches only the bath, which has no cells. For an electrode there, add "into": "extracellular".)");
  }
  return nodes;
}

}  // namespace

StimulusSpread spread_of(const StimulusEntry& entry, const Mesh& mesh, const Tissue& tissue) {
  StimulusSpread spread{nodes_reached(entry, mesh, tissue), {}, {}};
  for (const int node : spread.nodes)
    spread.amplitudes.push_back(entry.amplitude ? entry.amplitude->per_capacitance(tissue.at_node(node)) : 0);
  if (entry.into == StimulusEntry::Into::membrane && !entry.current) return spread;

  // Inside the cells a current spreads over their capacitance, and outside over the volume.
  const bool is_outside = entry.into == StimulusEntry::Into::extracellular;
  const std::vector<double> shares = lumped(mesh, tissue, [&](const Material& material) {
    return is_outside ? 1 : material.bath ? 0 : material.capacitance();
  });
  double whole = 0;
  for (const int node : spread.nodes) whole += shares[node];
  whole = mesh.comm().sum(whole);
  for (int k = 0; k < count(spread.nodes); ++k) {
    const int node = spread.nodes[k];
    const double per_share = is_outside ? tissue.at_node(node).capacitance() : 1;
    if (entry.current) spread.amplitudes[k] = *entry.current / (whole * per_share);
    spread.currents.push_back(spread.amplitudes[k] * per_share * shares[node]);
  }
  return spread;
}

}  // namespace tawara
