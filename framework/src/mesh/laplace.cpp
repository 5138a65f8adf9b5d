#include "tawara/mesh/laplace.hpp"

#include <numeric>

#include <fmt/core.h>

#include "tawara/fem/assemble.hpp"
#include "tawara/linear/linear_solver.hpp"
#include "tawara/mesh/stored_mesh.hpp"

namespace tawara {

Laplace::Laplace(const std::vector<Vec3>& nodes, const std::vector<Element>& elements) {
  MeshPiece piece = whole_piece({nodes, elements, {}, {}, {}});
  const auto of_element = [&](int index) {
    constexpr Tensor identity{Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1)};
    ElementMatrix matrix{};
    add_stiffness(matrix, elements[index].shape, corners_of(elements[index], nodes), identity);
    return matrix;
  };
  stiffness_ = assemble(*make_stored_mesh(std::move(piece), {}, Comm::self()), {of_element});
}

/// The free nodes that some fixed one reaches, in order. The others would make the matrix singular.
std::vector<int> Laplace::unknown_nodes(const std::vector<bool>& fixed) const {
  std::vector<bool> is_reached = fixed;
  std::vector<int> frontier, unknown;
  for (int node = 0; node < count(fixed); ++node) {
    if (fixed[node]) frontier.push_back(node);
  }
  while (!frontier.empty()) {
    const int node = frontier.back();
    frontier.pop_back();
    for (std::size_t k = stiffness_.starts[node]; k < stiffness_.starts[node + 1]; ++k) {
      const int other = stiffness_.columns[k];
      if (!is_reached[other]) frontier.push_back(other);
      is_reached[other] = true;
    }
  }
  for (int node = 0; node < count(fixed); ++node) {
    if (is_reached[node] && !fixed[node]) unknown.push_back(node);
  }
  return unknown;
}

std::vector<NodalValues> Laplace::solve(const std::vector<bool>& fixed, std::vector<NodalValues> values,
                                        const Recipe<LinearSolver>& solver) const {
  for (NodalValues& function : values) {
    for (int node = 0; node < count(fixed); ++node) function[node] = fixed[node] ? function[node] : 0;
  }
  const std::vector<int> unknown = unknown_nodes(fixed);
  if (unknown.empty()) return values;

  std::vector<int> row_of(fixed.size(), -1);
  for (int row = 0; row < count(unknown); ++row) row_of[unknown[row]] = row;
  SparseMatrix matrix;
  std::vector<NodalValues> loads(values.size(), NodalValues(unknown.size()));
  for (int row = 0; row < count(unknown); ++row) {
    for (std::size_t k = stiffness_.starts[unknown[row]]; k < stiffness_.starts[unknown[row] + 1]; ++k) {
      const int node = stiffness_.columns[k];
      if (row_of[node] >= 0) {
        matrix.columns.push_back(row_of[node]);
        matrix.values.push_back(stiffness_.values[k]);
      } else {
        for (int f = 0; f < count(values); ++f) loads[f][row] -= stiffness_.values[k] * values[f][node];
      }
    }
    matrix.starts.push_back(matrix.columns.size());
    matrix.column_ids.push_back(row);
  }

  const std::unique_ptr<LinearSolver> method = solver.make({matrix, GhostLinks(), Comm::self()});
  for (int f = 0; f < count(values); ++f) {
    const Vector x("tawara::Laplace solution", unknown.size());
    const SolveReport report = method->solve(to_device("tawara::Laplace load", loads[f]), x, 0);
    if (!report.converged) {
      throw RunError(solver.place().placed(fmt::format(
          "Laplace's equation was not solved: after {} iterations the relative residual is {:.2g}.",
          report.iterations, report.relative_residual)));
    }
    const NodalValues solution = to_host(x);
    for (int row = 0; row < count(unknown); ++row) values[f][unknown[row]] = solution[row];
  }
  return values;
}

std::vector<std::vector<Vec3>> nodal_gradients(const std::vector<Vec3>& nodes,
                                               const std::vector<Element>& elements,
                                               const std::vector<NodalValues>& functions) {
  std::vector<std::vector<Vec3>> gradients(functions.size(), std::vector<Vec3>(nodes.size()));
  std::vector<double> weights(nodes.size());
  for (const Element& element : elements) {
    const Corners corners = corners_of(element, nodes);
    const std::vector<Basis>& rule = reference_quadrature(element.shape);
    const int points = is_simplex(element.shape) ? 1 : count(rule);
    for (int q = 0; q < points; ++q) {
      const Basis basis = mapped_basis(element.shape, corners, rule[q]);
      const double weight = basis.weight * count(rule) / points;
      for (const int node : element) weights[node] += weight;
      for (int f = 0; f < count(functions); ++f) {
        const NodalValues& function = functions[f];
        Vec3 gradient;
        for (int a = 1; a < element.size(); ++a)
          gradient += (function[element.nodes[a]] - function[element.nodes[0]]) * basis.gradients[a];
        for (const int node : element) gradients[f][node] += weight * gradient;
      }
    }
  }
  for (std::vector<Vec3>& gradient : gradients) {
    for (int node = 0; node < count(nodes); ++node) {
      if (weights[node] > 0) gradient[node] = gradient[node] / weights[node];
    }
  }
  return gradients;
}

NodalValues volume_fractions_below(const std::vector<Vec3>& nodes, const std::vector<Element>& elements,
                                   const NodalValues& function) {
  const auto is_lower = [&](int a, int b) { return function[a] < function[b]; };
  // Each element's volume is spread evenly over its range of values, so that close values get close
  // fractions.
  const auto [least, greatest] = std::minmax_element(function.begin(), function.end());
  const double no_range = 1e-10 * (*greatest - *least);
  std::vector<long double> density_change(nodes.size());
  std::vector<double> lump(nodes.size());
  for (const Element& element : elements) {
    const double volume = std::abs(signed_measure(element.shape, corners_of(element, nodes)));
    const auto [low, high] = std::minmax_element(element.begin(), element.end(), is_lower);
    const double range = function[*high] - function[*low];
    if (range <= no_range) {
      lump[*low] += volume;
    } else {
      density_change[*low] += volume / range;
      density_change[*high] -= volume / range;
    }
  }

  std::vector<int> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), is_lower);
  NodalValues fractions(nodes.size());
  long double density = 0, passed = 0;
  double level = *least, below = 0;
  for (const int node : order) {
    if (function[node] > level) {
      passed += density * (function[node] - level);
      below = static_cast<double>(passed);
      level = function[node];
    }
    fractions[node] = below;
    density += density_change[node];
    passed += lump[node];
  }
  for (int node = 0; node < count(nodes); ++node)
    fractions[node] =
        function[node] < *greatest ? std::clamp(fractions[node] / static_cast<double>(passed), 0.0, 1.0) : 1;
  return fractions;
}

}  // namespace tawara
