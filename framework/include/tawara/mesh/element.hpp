#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tawara/support/index.hpp"

namespace tawara {

enum class Shape : std::uint8_t {
  point,
  line,
  triangle,
  quadrilateral,
  tetrahedron,
  hexahedron,
  prism,
  pyramid
};

inline constexpr int most_corners = 8;

/// Corners are numbered as in Gmsh: the first face, seen from inside, runs counterclockwise.
struct ShapeInfo {
  const char* name;
  int dimension;
  int corners;
  int vtk_type;
  std::vector<std::array<int, 2>> edges;
  std::vector<std::vector<int>> sides;  // of one dimension less; those of a solid face outward
  std::vector<int> mirror;              // an order of the corners that turns the element inside out
};

const ShapeInfo& info(Shape shape);

inline bool is_simplex(Shape shape) { return info(shape).corners == info(shape).dimension + 1; }

/// Iterating over an element gives its nodes.
struct Element {
  Shape shape = Shape::point;
  std::array<int, most_corners> nodes{};
  int label = 0;

  int size() const {
    constexpr std::array<int, 8> corners{1, 2, 3, 4, 4, 8, 6, 5};
    return corners[static_cast<int>(shape)];
  }
  int dimension() const { return info(shape).dimension; }
  const int* begin() const { return nodes.data(); }
  const int* end() const { return nodes.data() + size(); }
  int* begin() { return nodes.data(); }
  int* end() { return nodes.data() + size(); }
};

/// The same nodes, in an order that turns the element inside out.
inline Element mirrored(const Element& element) {
  Element image = element;
  for (int a = 0; a < element.size(); ++a) image.nodes[a] = element.nodes[info(element.shape).mirror[a]];
  return image;
}

}  // namespace tawara
