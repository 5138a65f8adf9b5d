#include "tawara/fem/element_matrix.hpp"

namespace tawara {

void add_mass(ElementMatrix& matrix, Shape shape, const Corners& corners, double density, Mass kind) {
  const int size = info(shape).corners;
  const std::vector<Basis>& rule = reference_quadrature(shape);
  const bool is_affine = is_simplex(shape);
  double weight = is_affine ? density * std::abs(signed_measure(shape, corners)) / count(rule) : 0;
  for (const Basis& point : rule) {
    if (!is_affine) weight = density * mapped_basis(shape, corners, point).weight;
    for (int a = 0; a < size; ++a) {
      if (kind == Mass::lumped) {
        matrix[a][a] += weight * point.values[a];
      } else {
        for (int b = 0; b < size; ++b) matrix[a][b] += weight * point.values[a] * point.values[b];
      }
    }
  }
}

void add_stiffness(ElementMatrix& matrix, Shape shape, const Corners& corners, const Tensor& conductivity,
                   double factor) {
  const int size = info(shape).corners;
  const std::vector<Basis>& rule = reference_quadrature(shape);
  // In a simplex the gradients are the same at every point.
  const int points = is_simplex(shape) ? 1 : count(rule);
  for (int q = 0; q < points; ++q) {
    const Basis basis = mapped_basis(shape, corners, rule[q]);
    const double weight = factor * basis.weight * count(rule) / points;
    for (int b = 0; b < size; ++b) {
      const Vec3 flux = weight * (conductivity * basis.gradients[b]);
      matrix[b][b] += dot(basis.gradients[b], flux);
      // Symmetric to the last bit, so that both ends of an edge round its conductance alike.
      for (int a = 0; a < b; ++a) {
        const double entry = dot(basis.gradients[a], flux);
        matrix[a][b] += entry;
        matrix[b][a] += entry;
      }
    }
  }
}

}  // namespace tawara
