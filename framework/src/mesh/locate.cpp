#include "tawara/mesh/locate.hpp"

#include <algorithm>
#include <numeric>

namespace tawara {
namespace {

struct Candidate {
  double distance = Bounds::far;
  int element = -1;
  CornerValues weights{};
};

/// On a box, each element spans its cell, and so has the y and z of its whole row.
bool misses_row(Bounds cell, double reach, const std::vector<Vec3>& points) {
  cell.low[0] = -Bounds::far;
  cell.high[0] = Bounds::far;
  return std::none_of(points.begin(), points.end(),
                      [&](const Vec3& point) { return cell.contains(point, 2 * reach); });
}

/// The nearest element on this rank to each point; the first one in a tie.
std::vector<Candidate> nearest_elements(const Mesh& mesh, const std::vector<Vec3>& points) {
  std::vector<int> by_x(points.size());
  std::iota(by_x.begin(), by_x.end(), 0);
  std::sort(by_x.begin(), by_x.end(), [&](int a, int b) { return points[a][0] < points[b][0]; });

  const GridRows* rows = mesh.grid_rows();
  const int row_length = rows != nullptr ? rows->grid.cells_along(0) * count(rows->grid.pattern()) : 0;
  std::vector<Candidate> best(points.size());
  for (int index = 0; index < mesh.element_count(); ++index) {
    const Element element = mesh.element(index);
    const Corners corners = mesh.corners(element);
    Bounds box;
    for (int a = 0; a < element.size(); ++a) box.include(corners[a]);
    const double reach = box.diagonal() / 2;
    if (row_length > 0 && index % row_length == 0 && misses_row(box, reach, points)) {
      index += row_length - 1;
      continue;
    }
    auto next = std::partition_point(by_x.begin(), by_x.end(),
                                     [&](int point) { return points[point][0] < box.low[0] - reach; });
    for (; next != by_x.end() && points[*next][0] <= box.high[0] + reach; ++next) {
      if (!box.contains(points[*next], reach)) continue;
      const CornerValues weights = nearest_weights(element.shape, corners, points[*next]);
      Vec3 nearest;
      for (int a = 0; a < element.size(); ++a) nearest += weights[a] * corners[a];
      const double gap = norm(nearest - points[*next]);
      const double distance = gap <= mesh.facts().slack() ? 0 : gap;
      if (distance <= reach && distance < best[*next].distance) best[*next] = {distance, index, weights};
    }
  }
  return best;
}

}  // namespace

std::vector<Location> locate(const Mesh& mesh, const std::vector<Vec3>& points) {
  std::vector<Location> locations;
  for (const Candidate& candidate : nearest_elements(mesh, points)) {
    Location& location = locations.emplace_back();
    location.distance = mesh.comm().min(candidate.distance);
    const bool is_nearest = candidate.element >= 0 && candidate.distance == location.distance;
    const double id = is_nearest ? static_cast<double>(mesh.element_id(candidate.element)) : Bounds::far;
    // Every rank that owns one of the chosen element's nodes holds the element and has chosen it too.
    if (mesh.comm().min(id) != id || !is_nearest) continue;
    const Element element = mesh.element(candidate.element);
    for (int a = 0; a < element.size(); ++a) {
      if (element.nodes[a] >= mesh.owned_node_count() || candidate.weights[a] == 0) continue;
      location.nodes.push_back(element.nodes[a]);
      location.weights.push_back(candidate.weights[a]);
    }
  }
  return locations;
}

}  // namespace tawara
