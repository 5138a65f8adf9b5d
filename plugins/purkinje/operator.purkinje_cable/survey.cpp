#include "survey.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/mesh/degrees.hpp"

namespace tawara::purkinje {
namespace {

double conductivity_of(const Segment& segment) { return segment.conductance * segment.length; }

double diffusivity_of(const Segment& segment) {
  return conductivity_of(segment) * segment.length / segment.capacitance;
}

}  // namespace

void warn_of_long_segments(const Network& network, const Mesh& mesh, Log& log) {
  const Comm& comm = mesh.comm();
  double greatest = 0;
  for (const Segment& segment : network.segments) greatest = std::max(greatest, diffusivity_of(segment));
  // No wave is meant to cross a segment that hardly conducts.
  const double insulating = 1e-3 * comm.max(greatest);

  constexpr double upstroke_ms = 1;
  GlobalId too_long = 0;
  double limit = HUGE_VAL;
  for (int index = 0; index < count(network.segments); ++index) {
    const Segment& segment = network.segments[index];
    const double diffusivity = diffusivity_of(segment), reach = std::sqrt(2 * diffusivity * upstroke_ms);
    if (diffusivity <= insulating || segment.length <= reach || !mesh.owns(mesh.element(index))) continue;
    ++too_long;
    limit = std::min(limit, reach);
  }
  too_long = comm.total(too_long);
  if (too_long == 0) return;
  log.warn(
      fmt::format("{} segments of the network are longer than a wavefront, and may delay or block it. "
                  R"(Add the mesh stage {{"type": "refine", "h": {:.1g}}}.)",
                  too_long, comm.min(limit) / 2));
}

void report_network(const Network& network, const Mesh& mesh, Summary& summary) {
  const Comm& comm = mesh.comm();
  GlobalId blocked = 0;
  double least = HUGE_VAL, greatest = 0;
  for (int index = 0; index < count(network.segments); ++index) {
    const double sigma = conductivity_of(network.segments[index]);
    blocked += sigma == 0 && mesh.owns(mesh.element(index)) ? 1 : 0;
    least = std::min(least, sigma);
    greatest = std::max(greatest, sigma);
  }
  const std::vector<int> degrees = degrees_of(mesh);
  const MeshFacts& facts = mesh.facts();
  summary.set({"operator", "cells"}, comm.total(network.owned_branch_count()));
  summary.set({"operator", "ends"}, comm.total(std::count(degrees.begin(), degrees.end(), 1)));
  summary.set({"operator", "branch_points"},
              comm.total(std::count_if(degrees.begin(), degrees.end(), [](int n) { return n > 2; })));
  summary.set({"operator", "loops"}, facts.elements - facts.nodes + facts.parts);
  summary.set({"operator", "blocked_segments"}, comm.total(blocked));
  summary.set({"operator", "equivalent_sigma", "min"}, comm.min(least));
  summary.set({"operator", "equivalent_sigma", "max"}, comm.max(greatest));
}

}  // namespace tawara::purkinje
