#include "fem/box_cell.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "tawara/fem/assemble.hpp"

namespace tawara {
namespace {

using LineWeights = std::array<double, line_count>;

/// Negative if the step is toward a lower id.
int line_of(const GridIndex& step) { return step[0] + 3 * step[1] + 9 * step[2] - 1; }

Vec3 as_vector(const GridIndex& step) { return Vec3(step[0], step[1], step[2]); }

/// Four lattice vectors that sum to zero, three of which span the lattice, give the tensor as a sum of
/// w e e^T: each pair has the weight -b_i . D b_j, on the line e that is normal to the other two.
/// Empty if a line that has weight leaves the cell.
std::optional<LineWeights> weights_from(const std::array<Vec3, 4>& base, const Tensor& tensor,
                                        int dimension) {
  const double rounding = negligible_entry * (tensor[0][0] + tensor[1][1] + tensor[2][2]);
  constexpr int pairs[6][4] = {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2},
                               {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}};
  LineWeights weights{};
  for (const auto& [i, j, k, l] : pairs) {
    const double weight = -dot(base[i], tensor * base[j]);
    if (std::abs(weight) <= rounding) continue;
    const Vec3 normal = cross(base[k], base[l]);
    GridIndex step{};
    for (int axis = 0; axis < 3; ++axis) {
      step[axis] = static_cast<int>(normal[axis]);
      if (std::abs(step[axis]) > (axis < dimension ? 1 : 0)) return std::nullopt;
    }
    weights[std::abs(line_of(step) + 1) - 1] += weight;
  }
  return weights;
}

/// Of a tensor in units of the spacing. Strong anisotropy at some angles needs lines that leave the cell;
/// then these are the weights whose negative part is least.
LineWeights decompose(const Tensor& tensor, int dimension) {
  LineWeights best{};
  double least = HUGE_VAL;
  const auto vector = [](int k) { return (k < line_count ? 1 : -1) * as_vector(step_along(k % line_count)); };
  for (int i = 0; i < line_count; ++i) {
    for (int j = 0; j < 2 * line_count; ++j) {
      for (int k = 0; k < j; ++k) {
        const Vec3 a = vector(i), b = vector(j), c = vector(k);
        if (std::abs(dot(a, cross(b, c))) != 1) continue;
        const auto weights = weights_from({a, b, c, -1 * (a + b + c)}, tensor, dimension);
        if (!weights) continue;
        double negative = 0;
        for (const double weight : *weights) negative -= std::min(weight, 0.0);
        if (negative < least) std::tie(least, best) = std::pair(negative, *weights);
      }
    }
  }
  return best;
}

BoxCell of_one_material(const Grid& grid, const Tensor& conductivity, double capacitance) {
  const int dimension = info(grid.shape).dimension, corners = 1 << dimension;
  double volume = 1;
  Tensor scaled;
  for (int a = 0; a < dimension; ++a) {
    volume *= grid.spacing[a];
    for (int b = 0; b < dimension; ++b)
      scaled[a][b] = conductivity[a][b] / (grid.spacing[a] * grid.spacing[b]);
  }
  const LineWeights weights = decompose(scaled, dimension);
  const auto corner = [](int bits) { return GridIndex{bits & 1, bits >> 1 & 1, bits >> 2 & 1}; };
  BoxCell cell;
  for (int a = 0; a < corners; ++a) {
    const GridIndex from = corner(a);
    cell.masses.emplace_back(from, capacitance * volume / corners);
    for (int b = a + 1; b < corners; ++b) {
      const GridIndex to = corner(b), step{to[0] - from[0], to[1] - from[1], to[2] - from[2]};
      const int line = line_of(step);
      int parallels = corners;
      for (const int along : step) parallels /= along != 0 ? 2 : 1;
      if (weights[line] != 0) cell.edges.push_back({from, line, weights[line] * volume / parallels});
    }
  }
  return cell;
}

void add_element(BoxCell& cell, const Grid& grid, const std::vector<GridIndex>& offsets,
                 const Tensor& conductivity, double capacitance) {
  Corners corners;
  for (int a = 0; a < count(offsets); ++a) corners[a] = grid.position(offsets[a]) - grid.origin;
  ElementMatrix mass{}, stiffness{};
  add_mass(mass, grid.shape, corners, capacitance, Mass::lumped);
  add_stiffness(stiffness, grid.shape, corners, conductivity);
  for (int a = 0; a < count(offsets); ++a) {
    const GridIndex& from = offsets[a];
    cell.masses.emplace_back(from, mass[a][a]);
    for (int b = 0; b < count(offsets); ++b) {
      const int line = line_of({offsets[b][0] - from[0], offsets[b][1] - from[1], offsets[b][2] - from[2]});
      if (line >= 0 && std::abs(stiffness[a][b]) > negligible_entry * stiffness[a][a])
        cell.edges.push_back({from, line, -stiffness[a][b]});
    }
  }
}

}  // namespace

BoxCell box_cell(const Grid& grid, const CellContents& contents) {
  if (std::count(contents.begin(), contents.end(), contents[0]) == count(contents))
    return of_one_material(grid, contents[0].first, contents[0].second);
  BoxCell cell;
  for (int k = 0; k < count(contents); ++k)
    add_element(cell, grid, grid.pattern()[k], contents[k].first, contents[k].second);
  return cell;
}

}  // namespace tawara
