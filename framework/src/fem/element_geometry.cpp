#include "tawara/fem/element_geometry.hpp"

namespace tawara {
namespace {

/// The derivatives of position by the reference coordinates.
struct Jacobian {
  Jacobian(Shape shape, const Corners& corners, const Basis& reference) : dimension(info(shape).dimension) {
    for (int a = 1, size = info(shape).corners; a < size; ++a) {
      const Vec3 offset = corners[a] - corners[0];
      for (int axis = 0; axis < dimension; ++axis) tangents[axis] += reference.gradients[a][axis] * offset;
    }
    // A surface is completed by its unit normal, and then treated as a solid.
    if (dimension == 2) tangents[2] = normalized(cross(tangents[0], tangents[1]));
  }

  double determinant() const {
    if (dimension < 2) return dimension == 1 ? norm(tangents[0]) : 1;
    return dot(cross(tangents[0], tangents[1]), tangents[2]);
  }

  /// The gradients in space of the reference coordinates.
  Tensor inverse() const {
    Tensor rows;
    const double scale = determinant();
    if (dimension == 1) rows[0] = tangents[0] / (scale * scale);
    for (int axis = 0; dimension > 1 && axis < dimension; ++axis) {
      rows[axis] = cross(tangents[(axis + 1) % 3], tangents[(axis + 2) % 3]) / scale;
    }
    return rows;
  }

  int dimension;
  Tensor tangents;
};

}  // namespace

Basis mapped_basis(Shape shape, const Corners& corners, const Basis& reference) {
  const Jacobian jacobian(shape, corners, reference);
  const Tensor inverse = jacobian.inverse();
  Basis basis = reference;
  basis.weight *= std::abs(jacobian.determinant());
  for (int a = 0, size = info(shape).corners; a < size; ++a) {
    const Vec3& slope = reference.gradients[a];
    basis.gradients[a] = slope[0] * inverse[0] + slope[1] * inverse[1] + slope[2] * inverse[2];
  }
  return basis;
}

double signed_measure(Shape shape, const Corners& corners) {
  if (shape == Shape::tetrahedron)
    return dot(cross(corners[1] - corners[0], corners[2] - corners[0]), corners[3] - corners[0]) / 6;
  const std::vector<Basis>& rule = reference_quadrature(shape);
  if (is_simplex(shape))
    return count(rule) * rule[0].weight * Jacobian(shape, corners, rule[0]).determinant();
  double measure = 0;
  for (const Basis& point : rule) measure += point.weight * Jacobian(shape, corners, point).determinant();
  return measure;
}

CornerValues nearest_weights(Shape shape, const Corners& corners, const Vec3& point) {
  constexpr int newton_steps = 12;
  Vec3 at(0.25, 0.25, 0.25);
  for (int step = 0; step < newton_steps; ++step) {
    const Basis basis = reference_basis(shape, at);
    Vec3 miss = point;
    for (int a = 0; a < info(shape).corners; ++a) miss -= basis.values[a] * corners[a];
    const Vec3 change = Jacobian(shape, corners, basis).inverse() * miss;
    // The Jacobian vanishes at the tip of a pyramid.
    if (!std::isfinite(norm(change))) break;
    at += change;
    if (norm(change) < 1e-13) break;
  }
  return reference_basis(shape, clamp_to_reference(shape, at)).values;
}

}  // namespace tawara
