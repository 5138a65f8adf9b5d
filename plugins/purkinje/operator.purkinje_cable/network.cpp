#include "network.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/mesh/degrees.hpp"
#include "tawara/mesh/derived_mesh.hpp"
#include "tawara/parallel/with_ghosts.hpp"

namespace tawara::purkinje {
namespace {

using BranchesByNode = std::vector<std::vector<Branch>>;

/// The extracellular potential is constant, so `sigma_i` is enough.
std::optional<Principal> conductivity_of(const Material& material) {
  const std::optional<Principal> bulk = material.bulk_conductivity();
  return bulk ? bulk : material.sigma_i;
}

Segment segment_of(const Options& options, const Mesh& mesh, const Tissue& tissue, int index) {
  // In mm^2/ms: charge would take a quarter of an hour to spread by a micrometer.
  constexpr double insulating = 1e-12;
  const Element element = mesh.element(index);
  const Material& material = tissue.at_element(index);
  const std::optional<Principal> given = conductivity_of(material);
  if (!given) {
    tissue.refuse(fmt::format("no conductivity at {}. Give sigma_i, or sigma, or diffusion.",
                              to_string(mesh.center(element))));
  }
  const double sigma = options.equivalent_conductivity((*given)[0]);
  const double length = norm(mesh.position(element.nodes[1]) - mesh.position(element.nodes[0]));
  return {length, material.capacitance() * length,
          sigma > insulating * material.capacitance() ? sigma / length : 0};
}

/// Where an excerpt was cut from its network there is no end.
Selection ends_of(const Mesh& mesh) {
  const auto* derived = mesh.as_derived();
  const Selection inherited =
      derived != nullptr ? derived->nodes_among(ends_of(derived->whole())) : Selection();
  const std::vector<int> degrees = degrees_of(mesh);
  return nodes_that(mesh,
                    [&](int node) { return degrees[node] == 1 && (derived == nullptr || inherited[node]); });
}

std::vector<std::optional<double>> fixed_potentials(const Options& options, const Mesh& mesh) {
  const Selection is_end = ends_of(mesh);
  std::vector<double> values(mesh.owned_node_count(), NAN);
  for (const FixedEnds& ends : options.fixed_ends) {
    const Selection selection = select_nodes(ends.where, mesh);
    bool matches = false;
    for (int node = 0; node < count(values); ++node) {
      if (!selection[node] || !is_end[node]) continue;
      values[node] = ends.potential;
      matches = true;
    }
    if (mesh.comm().any(matches) || mesh.as_derived() != nullptr) continue;
    ends.place->refuse(fmt::format("no end of the network lies here. The network spans {}.",
                                   to_string(mesh.facts().bounds)));
  }
  std::vector<std::optional<double>> potentials;
  for (const double value : with_ghosts(mesh, values))
    potentials.push_back(std::isnan(value) ? std::nullopt : std::optional(value));
  return potentials;
}

/// A blocked segment has no cell of its own, unless its node would be left with none.
void keep_conducting(std::vector<Branch>& branches) {
  std::stable_sort(branches.begin(), branches.end(),
                   [](const Branch& a, const Branch& b) { return a.conductance > b.conductance; });
  while (branches.size() > 1 && branches.back().conductance == 0) branches.pop_back();
}

/// The electrode is a further branch, the mirror image of the end's own, which takes whatever current comes.
void add_electrode(std::vector<Branch>& branches, GlobalId id) {
  branches[0].charge = 0;
  if (branches[0].conductance > 0) branches.insert(branches.begin(), {id, branches[0].conductance, 0});
}

void fetch_ghosts(BranchesByNode& by_node, const Mesh& mesh) {
  std::size_t most = 0;
  for (const std::vector<Branch>& branches : by_node) most = std::max(most, branches.size());
  const auto slots = static_cast<int>(mesh.comm().max(static_cast<double>(most)));
  const int owned = mesh.owned_node_count();
  by_node.resize(mesh.node_count());
  for (int slot = 0; slot < slots; ++slot) {
    const auto fetched = [&](auto member) {
      std::vector<double> values(owned, -1);
      for (int node = 0; node < owned; ++node) {
        if (slot < count(by_node[node])) values[node] = static_cast<double>(by_node[node][slot].*member);
      }
      return with_ghosts(mesh, values);
    };
    const std::vector<double> ids = fetched(&Branch::id);
    const std::vector<double> conductances = fetched(&Branch::conductance);
    const std::vector<double> charges = fetched(&Branch::charge);
    for (int node = owned; node < count(by_node); ++node) {
      if (ids[node] >= 0)
        by_node[node].push_back({static_cast<GlobalId>(ids[node]), conductances[node], charges[node]});
    }
  }
}

GhostLinks links_of_branches(GhostLinks links, const std::vector<int>& starts) {
  for (GhostLink& link : links) {
    for (std::vector<int>* indices : {&link.send, &link.receive}) {
      for (const int node : std::exchange(*indices, {})) {
        for (int branch = starts[node]; branch < starts[node + 1]; ++branch) indices->push_back(branch);
      }
    }
  }
  return links;
}

}  // namespace

Network::Network(const Options& options, const Mesh& mesh, const Tissue& tissue)
    : capacitances(mesh.owned_node_count()) {
  if (mesh.facts().dimension != 1) {
    throw InputError(fmt::format(R"("purkinje_cable" needs a mesh of lines, and this one has {} dimensions.)",
                                 mesh.facts().dimension));
  }
  mesh.comm().together([&] {
    for (int index = 0; index < mesh.element_count(); ++index)
      segments.push_back(segment_of(options, mesh, tissue, index));
  });

  const int owned = mesh.owned_node_count();
  BranchesByNode by_node(owned);
  std::vector<double> lengths(owned);
  for (int index = 0; index < count(segments); ++index) {
    const Segment& segment = segments[index];
    for (const int end : {0, 1}) {
      const int node = mesh.element(index).nodes[end];
      if (node >= owned) continue;
      by_node[node].push_back(
          {branch_id(mesh.element_id(index), end), segment.conductance, segment.capacitance / 12});
      capacitances[node] += segment.capacitance / 2;
      lengths[node] += segment.length;
    }
  }

  potentials = fixed_potentials(options, mesh);
  const std::vector<int> degrees = degrees_of(mesh);
  const GlobalId last_element = segments.empty() ? 0 : mesh.element_id(count(segments) - 1);
  const auto first_electrode =
      static_cast<GlobalId>(mesh.comm().max(static_cast<double>(branch_id(last_element + 1, 0))));
  for (int node = 0; node < owned; ++node) {
    keep_conducting(by_node[node]);
    for (Branch& branch : by_node[node]) branch.charge /= capacitances[node];
    if (potentials[node]) add_electrode(by_node[node], first_electrode + mesh.node_id(node));
    // Where segments are shorter than a cell, the nodes along it share its gap junction.
    const double share = std::min(1.0, lengths[node] / degrees[node] / options.cell_length);
    gap_resistances.push_back(share * options.gap_resistance);
  }

  fetch_ghosts(by_node, mesh);
  for (const std::vector<Branch>& of_node : by_node) {
    branches.insert(branches.end(), of_node.begin(), of_node.end());
    starts.push_back(count(branches));
  }
  links = links_of_branches(mesh.ghost_links(), starts);
}

int Network::node_of(int branch) const {
  return static_cast<int>(std::upper_bound(starts.begin(), starts.end(), branch) - starts.begin()) - 1;
}

Sites Network::sites() const {
  Sites sites;
  for (int node = 0; node < owned_node_count(); ++node) {
    for (int branch = starts[node]; branch < starts[node + 1]; ++branch) {
      sites.nodes.push_back(node);
      sites.ids.push_back(branches[branch].id);
    }
  }
  return sites;
}

}  // namespace tawara::purkinje
