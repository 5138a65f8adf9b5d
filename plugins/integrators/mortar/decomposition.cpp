#include "decomposition.hpp"

#include <algorithm>
#include <numeric>

#include "tawara/mesh/subdomains.hpp"
#include "tawara/support/error.hpp"

namespace tawara::mortar {
namespace {

[[noreturn]] void refuse_mesh() {
  throw InputError(
      "the mesh is no longer the box that was divided into subdomains. Later stages may add fields and "
      "labels, and may move, turn or scale it, but must keep its nodes and elements.");
}

}  // namespace

Decomposition::Decomposition(const Mesh& mesh) : mesh_(mesh), dimension_(mesh.facts().dimension) {
  const Field* field = mesh.field(Subdomains::field_name);
  if (field == nullptr || !field->uniform || dimension_ == 0) refuse_mesh();
  const Subdomains given = Subdomains::from(*field);
  side_ = given.elements;
  halvings_ = given.level - 1;

  Grid grid;
  grid.shape = shape_ = std::array{Shape::line, Shape::quadrilateral, Shape::hexahedron}[dimension_ - 1];
  for (const auto& [x, y, z] : grid.pattern()[0]) corners_.push_back({x, y, z});
  for (int axis = 0; axis < 3; ++axis) {
    subdomains_.extent[axis] = std::max(given.along[axis], 1);
    grid.cells[axis] = given.along[axis] * side(true);
    box_nodes_[axis] = grid.nodes_along(axis);
  }
  if (mesh.facts().nodes != grid.node_count() || mesh.facts().elements != grid.cell_count()) refuse_mesh();
  find_axes();
  if (mesh.grid_rows() == nullptr && !comm().all(matches_mesh())) refuse_mesh();
  deal_out();
}

void Decomposition::find_axes() {
  if (const GridRows* rows = mesh_.grid_rows()) {
    origin_ = rows->grid.origin;
    for (int axis = 0; axis < dimension_; ++axis) edges_[axis][axis] = rows->grid.spacing[axis];
    return;
  }
  const std::vector<GlobalId> ids = mesh_.owned_node_ids();
  const auto position_of = [&](const Triple& at) {
    const int node = static_cast<int>(std::find(ids.begin(), ids.end(), node_id({0, at})) - ids.begin());
    Vec3 found = node < count(ids) ? mesh_.position(node) : Vec3();
    comm().broadcast(found, comm().rank_of_min(node < count(ids) ? 0 : 1));
    return found;
  };
  origin_ = position_of({});
  for (int axis = 0; axis < dimension_; ++axis) {
    Triple far{};
    far[axis] = box_nodes_[axis] - 1;
    edges_[axis] = (position_of(far) - origin_) / far[axis];
  }
}

bool Decomposition::matches_mesh() const {
  for (int index = 0; index < mesh_.element_count(); ++index) {
    const Element element = mesh_.element(index);
    if (element.shape != shape_) return false;
    const Spot first = spot_of(mesh_.node_id(element.nodes[0]));
    for (int a = 0; a < element.size(); ++a) {
      const Spot corner{first.subdomain, first.at + corners_[a]};
      if (mesh_.node_id(element.nodes[a]) != node_id(corner) ||
          norm(mesh_.position(element.nodes[a]) - position(corner)) > mesh_.facts().slack())
        return false;
    }
  }
  return true;
}

/// Subdomains are ranked by a sequence of low discrepancy, and each rank takes a stretch of that order. Any
/// patch of them, and so the front wherever it is, is then shared about evenly, and none ever has to move.
void Decomposition::deal_out() {
  // The roots of x^(d + 1) = x + 1: the golden ratio, and its like in two and three dimensions.
  const double root = std::array{1.6180339887498949, 1.3247179572447460, 1.2207440846057595}[dimension_ - 1];
  std::vector<double> keys;
  for (int subdomain = 0; subdomain < size(); ++subdomain) {
    const Triple at = subdomains_.at(subdomain);
    keys.push_back(std::fmod((at[0] + (at[1] + at[2] / root) / root) / root, 1.0));
  }
  std::vector<int> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  owners_.resize(size());
  for (int k = 0; k < size(); ++k) owners_[order[k]] = static_cast<int>(GlobalId{k} * comm().size() / size());

  std::vector<int> dealt(comm().size());
  for (int subdomain = 0; subdomain < size(); ++subdomain) {
    slots_.push_back(dealt[owner(subdomain)]++);
    if (owns(subdomain)) own_.push_back(subdomain);
  }
}

int Decomposition::neighbor(int subdomain, const Triple& step) const {
  const Triple at = subdomains_.at(subdomain) + step;
  return subdomains_.contains(at) ? subdomains_.index(at) : -1;
}

Spot Decomposition::spot_of(GlobalId node) const {
  Triple subdomain{}, at{};
  for (int axis = 0; axis < dimension_; node /= box_nodes_[axis++]) {
    const auto place = static_cast<int>(node % box_nodes_[axis]);
    subdomain[axis] = std::min(place / side(true), subdomains_.extent[axis] - 1);
    at[axis] = place - subdomain[axis] * side(true);
  }
  return {subdomains_.index(subdomain), at};
}

GlobalId Decomposition::node_id(const Spot& spot) const {
  const Triple at = place_in_box(spot);
  return (GlobalId{at[2]} * box_nodes_[1] + at[1]) * box_nodes_[0] + at[0];
}

Vec3 Decomposition::position(const Spot& spot) const {
  const Triple at = place_in_box(spot);
  return origin_ + at[0] * edges_[0] + at[1] * edges_[1] + at[2] * edges_[2];
}

Flags Decomposition::on_any_rank(const Flags& flags) const {
  std::vector<double> sums(flags.begin(), flags.end());
  comm().sum_each(sums);
  return {sums.begin(), sums.end()};
}

}  // namespace tawara::mortar
