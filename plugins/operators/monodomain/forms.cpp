#include "forms.hpp"

#include <fmt/core.h>

namespace tawara::monodomain {

BilinearForm Forms::sum(double mass, double stiffness) const {
  const auto of_element = [this, mass, stiffness](int index) {
    const Element element = mesh.element(index);
    const Corners corners = mesh.corners(element);
    const Material& material = tissue.at_element(index);
    ElementMatrix matrix{};
    const Principal sigma = material.bulk_conductivity().value_or(Principal{});
    // A consistent mass would carry current into a scar, and across a thin one.
    const double share = sigma == Principal{} ? 0 : consistent_share;
    for (const auto& [kind, weight] :
         {std::pair(Mass::consistent, share * mass), std::pair(Mass::lumped, (1 - share) * mass)}) {
      if (weight != 0) add_mass(matrix, element.shape, corners, weight * material.capacitance(), kind);
    }
    if (stiffness != 0) add_stiffness(matrix, element.shape, corners, tissue.tensor(index, sigma), stiffness);
    return matrix;
  };
  return {of_element, tissue.is_uniform()};
}

Medium Forms::medium() const {
  const auto conductivity = [this](int index) {
    return tissue.tensor(index, tissue.at_element(index).bulk_conductivity().value_or(Principal{}));
  };
  return {conductivity, [this](int index) { return tissue.at_element(index).capacitance(); },
          tissue.is_uniform()};
}

void Forms::require_conductivities() const {
  const Material* checked = nullptr;
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (&tissue.at_element(element) == checked) continue;
    checked = &tissue.at_element(element);
    const std::optional<Principal> sigma = checked->bulk_conductivity();
    if (!sigma) {
      tissue.refuse(fmt::format("no conductivity at {}. Give sigma_i with sigma_e, or sigma, or diffusion.",
                                to_string(mesh.center(mesh.element(element)))));
    }
    tissue.require_directions(*sigma);
  }
}

}  // namespace tawara::monodomain
