#include "equations.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/parallel/with_ghosts.hpp"

namespace tawara::bidomain {
namespace {

Principal intracellular(const Material& material) {
  return material.bath ? Principal{} : material.sigma_i.value_or(Principal{});
}

/// Midway between the least and the greatest share of the conductivity that lies inside the cells.
double middle_ratio(const Material& material, int dimension) {
  const Principal inside = intracellular(material);
  if (inside == Principal{}) return 0;
  double least = 1, greatest = 0;
  for (int axis = 0; axis < std::max(dimension, 1); ++axis) {
    const double sum = inside[axis] + material.sigma_e.value_or(Principal{})[axis];
    if (sum == 0) continue;
    least = std::min(least, inside[axis] / sum);
    greatest = std::max(greatest, inside[axis] / sum);
  }
  return least <= greatest ? (least + greatest) / 2 : 0;
}

}  // namespace

Equations::Equations(const Operator::Context& context, double consistent_share, const Where& ground)
    : mesh_(context.mesh),
      tissue_(context.tissue),
      consistent_share_(consistent_share),
      uniform_(tissue_.is_uniform() && !ground),
      free_(mesh_.owned_node_count(), 1) {
  if (mesh_.facts().dimension > 0) mesh_.comm().together([&] { require_conductivities(); });
  if (ground) {
    const Selection grounded = select_nodes(ground, mesh_);
    require_match(grounded, ground, mesh_);
    for (int node = 0; node < count(free_); ++node) free_[node] = grounded[node] ? 0 : 1;
  }
  free_on_device_ = to_device("bidomain::freedom", free_);
  free_ = with_ghosts(mesh_, free_);
  choose_ratios();
}

void Equations::require_conductivities() const {
  const Material* checked = nullptr;
  for (int element = 0; element < mesh_.element_count(); ++element) {
    if (&tissue_.at_element(element) == checked) continue;
    checked = &tissue_.at_element(element);
    if (checked->bath) continue;
    if (checked->sigma || checked->diffusion || !checked->sigma_i || !checked->sigma_e) {
      tissue_.refuse(fmt::format(
          "the bidomain needs both sigma_i and sigma_e at {}, or a bath; sigma and diffusion are the "
          "monodomain's. For a scar, give a sigma_i of 0.",
          to_string(mesh_.center(mesh_.element(element)))));
    }
    tissue_.require_directions(*checked->sigma_i);
    tissue_.require_directions(*checked->sigma_e);
  }
}

/// The least of the elements' ratios, so that nothing reaches into a scar or a bath through c.
void Equations::choose_ratios() {
  ratios_ = free_;
  for (int index = 0; index < mesh_.element_count(); ++index) {
    const double ratio = middle_ratio(tissue_.at_element(index), mesh_.facts().dimension);
    for (const int node : mesh_.element(index)) ratios_[node] = std::min(ratios_[node], ratio);
  }
  ratios_.resize(mesh_.owned_node_count());
  ratios_on_device_ = to_device("bidomain::ratios", ratios_);
  ratios_ = with_ghosts(mesh_, ratios_);
  double least = 1, greatest = 0;
  for (const double ratio : ratios_) {
    least = std::min(least, ratio);
    greatest = std::max(greatest, ratio);
  }
  has_one_ratio_ = mesh_.comm().min(least) == mesh_.comm().max(greatest);
}

bool Equations::conducts(int element) const {
  const Material& material = tissue_.at_element(element);
  const auto is_positive = [&](const std::optional<Principal>& sigma) {
    const int axes = std::max(mesh_.facts().dimension, 1);
    return sigma && *std::max_element(sigma->begin(), sigma->begin() + axes) > 0;
  };
  return material.bath || is_positive(material.sigma_i) || is_positive(material.sigma_e);
}

Tensor Equations::extracellular_tensor(int element) const {
  const Material& material = tissue_.at_element(element);
  const double bath = material.bath.value_or(0);
  return tissue_.tensor(element,
                        material.bath ? Principal{bath, bath, bath} : material.sigma_e.value_or(Principal{}));
}

BilinearForm Equations::form(Unknown row, Unknown column, double factor, double mass) const {
  // How far the potentials inside and outside move with an unknown.
  const auto moves = [this](Unknown unknown, int node) -> std::array<double, 2> {
    if (unknown == Unknown::v) return {1 - ratios_[node], -ratios_[node]};
    if (unknown == Unknown::psi) return {free_[node], free_[node]};
    return {1, unknown == Unknown::both_potentials ? 1.0 : 0.0};
  };
  const auto of_element = [this, moves, row, column, factor, mass](int index) {
    const Element element = mesh_.element(index);
    const Corners corners = mesh_.corners(element);
    const Material& material = tissue_.at_element(index);
    const Principal inside = intracellular(material);
    ElementMatrix matrix{};
    if (mass != 0 && !material.bath) {
      // A consistent mass would carry current into a scar, and across a thin one.
      const double density = mass * material.capacitance(),
                   share = inside == Principal{} ? 0 : consistent_share_;
      if (share < 1) add_mass(matrix, element.shape, corners, (1 - share) * density, Mass::lumped);
      if (share > 0) add_mass(matrix, element.shape, corners, share * density, Mass::consistent);
    }
    for (int a = 0; mass != 0 && a < element.size(); ++a) {
      const int node = element.nodes[a];
      if (node < mesh_.owned_node_count() && !tissue_.has_cells(node))
        matrix[a][a] = mass * std::abs(signed_measure(element.shape, corners)) / element.size();
    }
    for (int space = 0; factor != 0 && space < (row == Unknown::intracellular ? 1 : 2); ++space) {
      ElementMatrix stiffness{};
      add_stiffness(stiffness, element.shape, corners,
                    space == 0 ? tissue_.tensor(index, inside) : extracellular_tensor(index), factor);
      for (int a = 0; a < element.size(); ++a) {
        for (int b = 0; b < element.size(); ++b)
          matrix[a][b] +=
              moves(row, element.nodes[a])[space] * moves(column, element.nodes[b])[space] * stiffness[a][b];
      }
    }
    return matrix;
  };
  const bool ignores_ground = factor == 0 || row == Unknown::intracellular || row == Unknown::both_potentials;
  return {of_element, ignores_ground ? tissue_.is_uniform() : uniform_};
}

/// A bound on how fast V could decay in the element with phi_e held.
double Equations::intracellular_decay(int index) const {
  const Element element = mesh_.element(index);
  const Corners corners = mesh_.corners(element);
  const Material& material = tissue_.at_element(index);
  ElementMatrix mass{}, stiffness{};
  add_mass(mass, element.shape, corners, material.capacitance(), Mass::lumped);
  add_stiffness(stiffness, element.shape, corners, tissue_.tensor(index, intracellular(material)));
  double bound = 0;
  for (int a = 0; a < element.size(); ++a) {
    double sum = 0;
    for (const double entry : stiffness[a]) sum += std::abs(entry);
    bound = std::max(bound, sum / mass[a][a]);
  }
  // A consistent mass is no less than the lumped one over 3 for each dimension.
  return bound / (1 - consistent_share_ + consistent_share_ / std::pow(3, element.dimension()));
}

/// The step is stable if 2 theta S + 2 M / dt is no less than the stiffness that V meets. With one c
/// throughout, S itself is no less. Otherwise, as beside a bath, that stiffness may come up to K_i.
BilinearForm Equations::parabolic(double factor, double mass, double dt, double theta) const {
  const auto of_element = [this, factor, dt, theta,
                           masses = form(Unknown::v, Unknown::v, 0, mass)](int index) {
    const Element element = mesh_.element(index);
    const Material& material = tissue_.at_element(index);
    double c = 1;
    for (const int node : element) c = std::min(c, ratios_[node]);
    Principal sigma = intracellular(material);
    if (c > 0) {
      const double least_share =
          has_one_ratio_ ? 0 : (1 - 2 / (dt * intracellular_decay(index))) / (2 * theta);
      for (int axis = 0; axis < 3; ++axis) {
        const double outside = material.sigma_e.value_or(Principal{})[axis];
        sigma[axis] = std::max((1 - c) * (1 - c) * sigma[axis] + c * c * outside, least_share * sigma[axis]);
      }
    }
    ElementMatrix matrix = masses.of_element(index);
    add_stiffness(matrix, element.shape, mesh_.corners(element), tissue_.tensor(index, sigma), factor);
    return matrix;
  };
  return {of_element, uniform_};
}

BilinearForm Equations::volume() const {
  const auto of_element = [this](int index) {
    const Element element = mesh_.element(index);
    ElementMatrix matrix{};
    add_mass(matrix, element.shape, mesh_.corners(element), 1, Mass::lumped);
    return matrix;
  };
  return {of_element, true};
}

BilinearForm Equations::current_density(int axis) const {
  const auto of_element = [this, axis](int index) {
    const Element element = mesh_.element(index);
    const Vec3 row = extracellular_tensor(index)[axis];
    ElementMatrix matrix{};
    for (const Basis& point : reference_quadrature(element.shape)) {
      const Basis basis = mapped_basis(element.shape, mesh_.corners(element), point);
      for (int a = 0; a < element.size(); ++a) {
        for (int b = 0; b < element.size(); ++b)
          matrix[a][b] -= basis.weight * point.values[a] * dot(row, basis.gradients[b]);
      }
    }
    return matrix;
  };
  return {of_element, tissue_.is_uniform()};
}

}  // namespace tawara::bidomain
