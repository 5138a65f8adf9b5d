#include "always_refined.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace tawara::mortar {
namespace {

/// A coarse element that averaged two conductivities would carry current across a thin scar.
bool has_mixed_element(const Decomposition& parts, const Tissue& tissue, int first_element) {
  const Lattice elements = parts.elements(true);
  for (int index = 0; !tissue.is_uniform() && index < elements.size(); ++index) {
    Triple eldest = elements.at(index);
    for (int& place : eldest.along) place = place >> parts.halvings() << parts.halvings();
    const Material& own = tissue.at_element(first_element + index);
    const Material& other = tissue.at_element(first_element + elements.index(eldest));
    if (&own != &other &&
        (own.bulk_conductivity() != other.bulk_conductivity() || own.capacitance() != other.capacitance()))
      return true;
  }
  return false;
}

}  // namespace

Flags always_refined(const Decomposition& parts, const BrokenMesh& mesh, const Tissue& tissue,
                     const LiveCells& cells, const Where& region, Log& log) {
  Flags flags(parts.size());
  for (const int subdomain : parts.own())
    flags[subdomain] =
        !cells.can_be_coarse(subdomain) || has_mixed_element(parts, tissue, mesh.first_element(subdomain));
  flags = parts.on_any_rank(flags);
  if (const auto mixed = std::count(flags.begin(), flags.end(), true); mixed > 0) {
    log.note(fmt::format(
        "{} of the {} subdomains stay refined, since their tissue changes within a coarse element", mixed,
        parts.size()));
  }
  if (region) {
    const Selection selected = select_elements(region, mesh.whole());
    require_match(selected, region, mesh.whole());
    const Selection here = mesh.elements_among(selected);
    for (int index = 0; index < count(here); ++index) {
      if (here[index]) flags[parts.own()[index / parts.elements(true).size()]] = true;
    }
  }
  // At the first level there is nothing to switch between.
  return parts.halvings() == 0 ? Flags(parts.size(), true) : parts.on_any_rank(flags);
}

}  // namespace tawara::mortar
