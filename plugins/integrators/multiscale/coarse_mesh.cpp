#include "coarse_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "tawara/mesh/refine.hpp"

namespace tawara::multiscale {
namespace {

/// Whiteley 2008 finds nothing to gain beyond it.
constexpr double usual_spacing = 0.5;
constexpr double rounding = 1e-6;

/// The spacing along each axis, if the nodes lie in rows as those of a box do, however the mesh is stored.
std::optional<Vec3> box_spacing(const Mesh& mesh) {
  Vec3 shortest(HUGE_VAL, HUGE_VAL, HUGE_VAL), longest;
  const double slack = 1e-3 * mesh.facts().mean_edge;
  for (int index = 0; index < mesh.element_count(); ++index) {
    const Element element = mesh.element(index);
    const Corners corners = mesh.corners(element);
    for (int corner = 1; corner < element.size(); ++corner) {
      for (int axis = 0; axis < 3; ++axis) {
        const double length = std::abs(corners[corner][axis] - corners[0][axis]);
        if (length <= slack) continue;
        shortest[axis] = std::min(shortest[axis], length);
        longest[axis] = std::max(longest[axis], length);
      }
    }
  }
  int axes = 0;
  for (int axis = 0; axis < 3; ++axis) {
    longest[axis] = mesh.comm().max(longest[axis]);
    if (longest[axis] > mesh.comm().min(shortest[axis]) + slack) return {};
    axes += longest[axis] > 0 ? 1 : 0;
  }
  if (axes != mesh.facts().dimension) return {};
  return longest;
}

}  // namespace

CoarseMesh::CoarseMesh(const Mesh& mesh, const LateValue& h_slow, Log& log)
    : mesh_(mesh), parents_(mesh.field(field_name::coarse_nodes)) {
  if (parents_ != nullptr) {
    spacing_ = spacing_of_parents();
    const double wanted = h_slow.or_else(spacing_);
    // People know the mean edge of a mesh only roughly.
    constexpr double leeway = 1.3;
    if (wanted <= spacing_ * leeway && wanted >= spacing_ / leeway) {
      width_ = parents_->components / 2;
      return;
    }
    log.note(
        fmt::format("h_slow is far from the edges of {:.3g} mm that the mesh had before it was refined, "
                    "so the coarse mesh is a lattice instead.",
                    spacing_));
    parents_ = nullptr;
  }
  lay_lattice(h_slow.or_else(std::max(usual_spacing, mesh.facts().mean_edge)), h_slow.is_given(), log);
}

double CoarseMesh::spacing_of_parents() const {
  // The new node beside an old one has a height of 1 - 1 / divisions.
  double highest = 0;
  bool is_sound = parents_->on == Field::On::nodes && parents_->components % 2 == 0 &&
                  parents_->components <= 2 * most_corners;
  for (int node = 0; node < mesh_.node_count() && is_sound; ++node) {
    double sum = 0;
    for (int k = 0; k < parents_->components; k += 2) {
      const double vertex = parents_->at(node, k), height = parents_->at(node, k + 1);
      if (height < 1 - rounding) highest = std::max(highest, height);
      is_sound = is_sound && height >= 0 && vertex >= 0 && vertex < 1e15 && vertex == std::floor(vertex);
      sum += height;
    }
    is_sound = is_sound && std::abs(sum - 1) < 1e-4;
  }
  if (!mesh_.comm().all(is_sound)) {
    throw InputError(fmt::format("the mesh's field \"{}\" is not as the stage \"refine\" leaves it.",
                                 field_name::coarse_nodes));
  }
  return mesh_.facts().mean_edge * std::round(1 / (1 - mesh_.comm().max(highest)));
}

void CoarseMesh::lay_lattice(double h_slow, bool is_given, Log& log) {
  const MeshFacts& facts = mesh_.facts();
  const std::optional<Vec3> fine = box_spacing(mesh_);
  is_box_ = fine.has_value();
  is_the_fine_mesh_ = is_box_ || h_slow < 1.5 * facts.mean_edge;
  for (int axis = 0; axis < 3; ++axis) {
    const double origin = facts.bounds.low[axis], extent = facts.bounds.high[axis] - origin;
    if (is_box_ ? (*fine)[axis] == 0 : extent <= facts.slack()) continue;
    if (is_box_) {
      const double last = std::round(extent / (*fine)[axis]), unit = extent / last;
      const double stride = std::clamp(std::floor(h_slow / unit * (1 + rounding)), 1.0, last);
      axes_.push_back({axis, origin, unit, stride, last});
      is_the_fine_mesh_ = is_the_fine_mesh_ && stride == 1;
    } else {
      axes_.push_back({axis, origin, 1, extent / std::ceil(extent / h_slow * (1 - rounding)), extent});
    }
  }
  spacing_ = 0;
  for (const Axis& axis : axes_) spacing_ = std::max(spacing_, axis.stride * axis.unit);
  if (is_the_fine_mesh_ && !is_box_) spacing_ = facts.mean_edge;
  width_ = is_the_fine_mesh_ ? 1 : 1 << count(axes_);

  if (!is_given || std::abs(spacing_ - h_slow) <= rounding * h_slow) return;
  if (is_the_fine_mesh_) {
    log.note(fmt::format(
        "h_slow is under twice the mesh's spacing of {:.3g} mm, so every node is a coarse one.", spacing_));
  } else if (is_box_) {
    log.note(fmt::format("h_slow is taken as {:.4g} mm, a whole number of the mesh's spacings.", spacing_));
  }
}

Hats CoarseMesh::hats_at(int node) const {
  Hats hats;
  int size = 0;
  if (is_the_fine_mesh_) {
    hats[0] = {mesh_.node_id(node), 1};
    return hats;
  }
  if (parents_ != nullptr) {
    for (int k = 0; k < parents_->components; k += 2) {
      if (parents_->at(node, k + 1) > 0)
        hats[size++] = {static_cast<GlobalId>(parents_->at(node, k)), parents_->at(node, k + 1)};
    }
    return hats;
  }
  const Vec3 position = mesh_.position(node);
  hats[size++] = {0, 1};
  for (const Axis& axis : axes_) {
    const double exact = (position[axis.which] - axis.origin) / axis.unit;
    const double place = is_box_ ? std::round(exact) : exact;
    const double cells = std::ceil(axis.last / axis.stride * (1 - rounding));
    const double cell = std::clamp(std::floor(place / axis.stride), 0.0, cells - 1);
    // The last cell of a box is as short as it must be.
    const double share = (place - cell * axis.stride) / std::min(axis.stride, axis.last - cell * axis.stride);
    for (int k = size - 1; k >= 0; --k) {
      const Hat hat = hats[k];
      const GlobalId below = hat.vertex * static_cast<GlobalId>(cells + 1) + static_cast<GlobalId>(cell);
      if (share <= rounding || share >= 1 - rounding) {
        hats[k].vertex = below + (share > rounding ? 1 : 0);
      } else {
        hats[k] = {below, hat.height * (1 - share)};
        hats[size++] = {below + 1, hat.height * share};
      }
    }
  }
  return hats;
}

}  // namespace tawara::multiscale
