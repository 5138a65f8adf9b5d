#pragma once

#include <optional>
#include <vector>

#include "tawara/tissue/sites.hpp"
#include "tawara/tissue/tissue.hpp"

#include "options.hpp"

namespace tawara::purkinje {

/// An element's electrical properties, per mm^2 of section.
struct Segment {
  double length = 0;       // mm
  double capacitance = 0;  // uF
  double conductance = 0;  // mS, from end to end; zero if it is blocked
};

/// One of the ways by which current leaves a node. Each has a cell, and so is a site.
struct Branch {
  GlobalId id = 0;
  double conductance = 0;  // of its segment
  double charge = 0;       // that a unit of its current holds in the segment, over the node's capacitance
};

/// The nodes that this rank holds, ghosts included, as gap junctions between the cells of their branches.
///
/// A node has as many unknowns as branches, and they are numbered alike. The first is the potential in the
/// junction. Each of the others is the current from its branch, as the voltage that would drive it through
/// the segment. Kirchhoff's law gives the current of the first branch, which is the one that conducts best.
struct Network {
  Network(const Options& options, const Mesh& mesh, const Tissue& tissue);

  std::vector<Segment> segments;                  // by element
  std::vector<double> capacitances;               // by owned node
  std::vector<double> gap_resistances;            // by owned node, in kOhm
  std::vector<std::optional<double>> potentials;  // by node: that of a fixed end
  std::vector<int> starts{0};                     // by node: where its branches begin
  std::vector<Branch> branches;
  GhostLinks links;  // of the branches

  static GlobalId branch_id(GlobalId element_id, int end) { return 2 * element_id + end; }

  int owned_node_count() const { return count(capacitances); }
  int owned_branch_count() const { return starts[owned_node_count()]; }
  int node_of(int branch) const;

  Sites sites() const;
};

}  // namespace tawara::purkinje
