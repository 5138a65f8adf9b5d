#include "recordings.hpp"

namespace tawara::bidomain {
namespace {

void find_lengths(const ConstVector& x, const ConstVector& y, const ConstVector& z, const Vector& lengths) {
  for_each(
      "bidomain::current's size", count(lengths),
      KOKKOS_LAMBDA(int i) { lengths(i) = std::sqrt(x(i) * x(i) + y(i) * y(i) + z(i) * z(i)); });
}

}  // namespace

const Vector& Recordings::current_density(int axis, const Vector& phi) {
  if (!current_maps_[axis]) {
    const BilinearForm volume = equations_.volume();
    current_maps_[axis] = make_map(equations_.mesh(), equations_.current_density(axis), &volume);
    currents_[axis] = Vector("bidomain::current density", equations_.mesh().owned_node_count());
  }
  current_maps_[axis]->apply(phi, currents_[axis]);
  return currents_[axis];
}

ConstVector Recordings::read(const std::string& name, const ConstVector& v) {
  const Vector& phi = extracellular_.observe(membrane_.at_nodes(v));
  if (name == "phi_e") return phi;
  if (name != "phi_i" && name != "j_e") return current_density(name.back() - 'x', phi);

  if (count(result_) == 0) result_ = Vector("bidomain::recording", equations_.mesh().owned_node_count());
  if (name == "j_e") {
    for (int axis = 0; axis < 3; ++axis) current_density(axis, phi);
    find_lengths(currents_[0], currents_[1], currents_[2], result_);
  } else {
    // By way of the sites, which leaves it zero in the bath.
    combine(1, first_of(membrane_.at_nodes(membrane_.at_sites(phi)), count(result_)), 0, result_);
    add_scaled(1, first_of(membrane_.at_nodes(v), count(result_)), result_);
  }
  return result_;
}

}  // namespace tawara::bidomain
