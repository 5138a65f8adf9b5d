#include "lead_field.hpp"

#include "tawara/linear/sums.hpp"

namespace tawara::ecg {
namespace {

/// The gradient of 1 / r, averaged over a ball. Outside the ball that changes nothing, and inside it is
/// finite.
Vec3 kernel_gradient(const Vec3& from_electrode, double radius) {
  const double r = std::max(norm(from_electrode), radius);
  return (-1 / (r * r * r)) * from_electrode;
}

/// Gauss's two points in each of n equal parts of each axis. A simplex is a cube with sides collapsed.
std::vector<Basis> fine_quadrature(Shape shape, int parts) {
  const int dimension = info(shape).dimension;
  const int collapsed = is_simplex(shape) ? dimension : shape == Shape::prism ? 2 : 0;
  std::vector<std::pair<Vec3, double>> points{{Vec3(), 1}};
  for (int axis = 0; axis < dimension; ++axis) {
    for (auto [at, weight] : std::exchange(points, {})) {
      const double length = axis < collapsed ? 1 - at[0] - at[1] : 1;
      for (int part = 0; part < parts; ++part) {
        for (const double sign : {-1, 1}) {
          at[axis] = length * (part + 0.5 + sign / std::sqrt(12.0)) / parts;
          points.emplace_back(at, weight * length / (2 * parts));
        }
      }
    }
  }
  std::vector<Basis> rule;
  for (const auto& [at, weight] : points) rule.emplace_back(reference_basis(shape, at)).weight = weight;
  return rule;
}

/// Cells drive current through the intracellular space. A tissue with one conductivity has only that to give.
Principal source_conductivity(const Material& material) {
  const Principal bulk = material.bulk_conductivity().value_or(material.sigma_i.value_or(Principal{}));
  const bool is_scar_or_bath = bulk == Principal{};
  return is_scar_or_bath || material.sigma || material.diffusion ? bulk : material.sigma_i.value();
}

/// One element's share of the integral.
class Source {
 public:
  Source(Shape shape, const Corners& corners, const Tensor& sigma)
      : shape_(shape), corners_(corners), sigma_(sigma), usual_(points_of(reference_quadrature(shape))) {
    for (int a = 0; a < info(shape).corners; ++a) bounds_.include(corners[a]);
  }

  CornerValues weights(const Vec3& electrode, double radius) const {
    // The kernel varies over the distance to the electrode, so a near element is cut into smaller parts.
    constexpr double parts_per_distance = 4, most_parts = 20;
    const double size = bounds_.diagonal();
    const double distance = std::max(norm((bounds_.low + bounds_.high) / 2 - electrode) - size / 2, radius);
    const int parts = static_cast<int>(std::min(std::ceil(parts_per_distance * size / distance), most_parts));
    if (parts <= 1) return integral(usual_, electrode, radius);
    // In a cable or a sheet more of the integral lies close to the electrode, and points cost less.
    const int finer = info(shape_).dimension < 3 ? 4 : 1;
    return integral(points_of(fine_quadrature(shape_, finer * parts)), electrode, radius);
  }

 private:
  struct Point {
    Vec3 position;
    CornerVectors dipoles;  // of a unit V at each corner
  };

  std::vector<Point> points_of(const std::vector<Basis>& rule) const {
    std::vector<Point> points(rule.size());
    for (int q = 0; q < count(rule); ++q) {
      const Basis basis = mapped_basis(shape_, corners_, rule[q]);
      for (int a = 0, corners = info(shape_).corners; a < corners; ++a) {
        points[q].position += basis.values[a] * corners_[a];
        points[q].dipoles[a] = -basis.weight * (sigma_ * basis.gradients[a]);
      }
    }
    return points;
  }

  CornerValues integral(const std::vector<Point>& points, const Vec3& electrode, double radius) const {
    CornerValues sums{};
    const int corners = info(shape_).corners;
    for (const Point& point : points) {
      const Vec3 gradient = kernel_gradient(point.position - electrode, radius);
      for (int a = 0; a < corners; ++a) sums[a] += dot(point.dipoles[a], gradient);
    }
    return sums;
  }

  Shape shape_;
  Corners corners_;
  Tensor sigma_;
  std::vector<Point> usual_;
  Bounds bounds_;
};

/// A number so large that adding and subtracting it rounds each term to a multiple of one power of two, which
/// is 1e-13 of what the terms can add up to. Such terms add exactly, in any order.
double rounder_for(const std::vector<double>& weights, const Comm& comm) {
  constexpr double greatest_v = 1024;
  double total = 0;
  for (const double weight : weights) total += std::abs(weight);
  return std::ldexp(3.0, std::ilogb(std::max(comm.sum(total), 1e-100) * greatest_v));
}

double rounded_dot(const ConstVector& weights, const ConstVector& v, double rounder) {
  return sum_of(
      "ecg::potential", count(weights),
      KOKKOS_LAMBDA(int i) { return std::fma(weights(i), v(i), rounder) - rounder; });
}

}  // namespace

void Conductor::declare(Parameters& parameters) {
  parameters.add("sigma", sigma, "Conductivity of the body or bath").unit("S/m").positive().defaults_to(0.2);
  parameters
      .add("radius", radius, "Each electrode reads the mean potential of a ball; it matters only in tissue")
      .unit("mm")
      .positive()
      .defaults_to(0.5);
  parameters.add("thickness", thickness, "Of the tissue, if the mesh is a surface")
      .unit("mm")
      .positive()
      .defaults_to(1);
  parameters.add("cross_section", cross_section, "Of the tissue, if the mesh is a cable")
      .unit("mm^2")
      .positive()
      .defaults_to(1);
}

LeadField::LeadField(const Domain& domain, const Conductor& conductor, const Points& electrodes)
    : comm_(domain.mesh().comm()) {
  const Mesh& mesh = domain.mesh();
  const int dimension = mesh.facts().dimension, owned = mesh.owned_node_count();
  if (dimension == 0) throw InputError("a single cell makes no ECG. It takes a cable, a sheet or a solid.");
  const double unmeshed = dimension == 1 ? conductor.cross_section : dimension == 2 ? conductor.thickness : 1;
  const double factor = unmeshed / (4 * M_PI * conductor.sigma);

  std::vector<std::vector<double>> weights(electrodes.size(), std::vector<double>(owned));
  for (int index = 0; index < mesh.element_count(); ++index) {
    const Principal sigma = source_conductivity(domain.tissue().at_element(index));
    if (sigma == Principal{}) continue;
    const Element element = mesh.element(index);
    const Source source(element.shape, mesh.corners(element), domain.tissue().tensor(index, sigma));
    for (int electrode = 0; electrode < count(electrodes); ++electrode) {
      const CornerValues share = source.weights(electrodes[electrode], conductor.radius);
      for (int a = 0; a < element.size(); ++a) {
        if (element.nodes[a] < owned) weights[electrode][element.nodes[a]] += factor * share[a];
      }
    }
  }
  for (std::vector<double>& each : weights) {
    electrodes_.push_back({to_device("ecg::weights", each), rounder_for(each, comm_)});
    each = std::vector<double>();
  }
}

std::vector<double> LeadField::potentials(const ConstVector& v) const {
  std::vector<double> sums;
  for (const Electrode& electrode : electrodes_)
    sums.push_back(rounded_dot(electrode.weights, v, electrode.rounder));
  comm_.sum_each(sums);
  return sums;
}

}  // namespace tawara::ecg
