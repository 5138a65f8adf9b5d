#include "mesh/locality.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "mesh/subset.hpp"

namespace tawara {
namespace {

struct Point {
  Vec3 position;
  int node;
};

bool lie_in_rows(const std::vector<Vec3>& nodes, int owned) {
  int even = 0;
  for (int node = 2; node < owned; ++node) {
    const Vec3 step = nodes[node] - nodes[node - 1];
    if (norm(step - (nodes[node - 1] - nodes[node - 2])) <= 1e-3 * norm(step)) ++even;
  }
  // Rows of ten nodes have eight even steps, and fill a SIMD register.
  return even >= 0.8 * owned;
}

void bisect(Point* first, Point* last) {
  if (last - first < 2) return;
  Bounds bounds;
  for (const Point* point = first; point != last; ++point) bounds.include(point->position);
  const Vec3 extent = bounds.high - bounds.low;
  const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  std::ptrdiff_t half = 1;
  while (2 * half < last - first) half *= 2;
  std::nth_element(first, first + half, last, [axis](const Point& a, const Point& b) {
    return std::tie(a.position[axis], a.node) < std::tie(b.position[axis], b.node);
  });
  bisect(first, first + half);
  bisect(first + half, last);
}

/// `order` lists the old numbers of all nodes in their new order.
void reorder(MeshPiece& piece, const std::vector<int>& order) {
  MeshData& data = piece.data;
  std::vector<int> numbers(order.size());
  for (int node = 0; node < count(order); ++node) numbers[order[node]] = node;
  data.nodes = subset(data.nodes, order);
  piece.node_ids = subset(piece.node_ids, order);
  for (auto& [name, field] : data.fields) {
    if (field.on == Field::On::nodes) field = field.subset(order);
  }
  for (Element& element : data.elements) {
    for (int& node : element) node = numbers[node];
  }
  for (Label& label : data.labels) {
    label.nodes = renumber(label.nodes, numbers);
    std::sort(label.nodes.begin(), label.nodes.end());
  }
}

}  // namespace

void order_for_locality(MeshPiece& piece) {
  const std::vector<Vec3>& nodes = piece.data.nodes;
  const int owned = count(nodes) - count(piece.ghost_owners);
  if (piece.data.dimension() < 2 || lie_in_rows(nodes, owned)) return;

  std::vector<Point> points(owned);
  for (int node = 0; node < owned; ++node) points[node] = {nodes[node], node};
  bisect(points.data(), points.data() + owned);
  std::vector<int> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  for (int node = 0; node < owned; ++node) order[node] = points[node].node;
  reorder(piece, order);
}

}  // namespace tawara
