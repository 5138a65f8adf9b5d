#include "report/skin.hpp"

#include <algorithm>
#include <cstdint>

namespace tawara::report {
namespace {

std::uint64_t scrambled(std::uint64_t x) {
  x *= 0x9e3779b97f4a7c15ULL;
  return (x ^ (x >> 32U)) * 0xbf58476d1ce4e5b9ULL;
}

/// Each side leaves a hash of its nodes on them. Inner sides come twice and cancel, so that a node's mark is
/// nonzero just on the boundary.
void mark_sides(const Element& element, std::vector<std::uint64_t>& marks) {
  for (const std::vector<int>& side : info(element.shape).sides) {
    std::uint64_t sum = 0;
    for (const int a : side) sum += scrambled(element.nodes[a] + 1);
    for (const int a : side) marks[element.nodes[a]] ^= scrambled(sum);
  }
}

/// The same marks at less cost, since a side is all but one corner.
void mark_tetrahedron(const Element& element, std::vector<std::uint64_t>& marks) {
  std::array<std::uint64_t, 4> keys{};
  std::uint64_t sum = 0, all = 0;
  for (int a = 0; a < 4; ++a) sum += keys[a] = scrambled(element.nodes[a] + 1);
  for (std::uint64_t& key : keys) all ^= key = scrambled(sum - key);
  for (int a = 0; a < 4; ++a) marks[element.nodes[a]] ^= all ^ keys[a];
}

void add_face(Skin& skin, const Element& face) {
  const auto& at = face.nodes;
  if (face.shape == Shape::line) skin.segments.push_back({at[0], at[1]});
  for (int a = 2; a < face.size(); ++a) skin.triangles.push_back({at[0], at[a - 1], at[a]});
}

/// Of the sides that lie wholly on marked nodes, adds those that come once.
void add_boundary(Skin& skin, const std::vector<std::uint64_t>& marks, const ElementSource& elements) {
  using Corners = std::array<int, 4>;
  std::vector<std::pair<Corners, Corners>> sides;  // sorted, and in order
  elements([&](const std::vector<Element>& batch) {
    for (const Element& element : batch) {
      int marked = 0;
      for (const int node : element) marked += marks[node] != 0 ? 1 : 0;
      if (marked < 3) continue;
      for (const std::vector<int>& side : info(element.shape).sides) {
        if (std::any_of(side.begin(), side.end(), [&](int a) { return marks[element.nodes[a]] == 0; }))
          continue;
        Corners corners{-1, -1, -1, -1};
        for (int a = 0; a < count(side); ++a) corners[a] = element.nodes[side[a]];
        Corners& sorted = sides.emplace_back(corners, corners).first;
        std::sort(sorted.begin(), sorted.end(), std::greater<>());
      }
    }
  });
  std::sort(sides.begin(), sides.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const auto& [sorted, at] = sides[k];
    if ((k > 0 && sides[k - 1].first == sorted) || (k + 1 < sides.size() && sides[k + 1].first == sorted))
      continue;
    add_face(skin, {at[3] < 0 ? Shape::triangle : Shape::quadrilateral, {at[0], at[1], at[2], at[3]}});
  }
}

template <class Visit>
void each_corner(Skin& skin, const Visit& visit) {
  for (auto& triangle : skin.triangles) std::for_each(triangle.begin(), triangle.end(), visit);
  for (auto& segment : skin.segments) std::for_each(segment.begin(), segment.end(), visit);
}

}  // namespace

std::vector<int> renumber(Skin& skin, std::size_t old_count) {
  std::vector<int> numbers(old_count, -1), used;
  each_corner(skin, [&](int& corner) { numbers[corner] = 0; });
  for (int old = 0; old < count(numbers); ++old) {
    if (numbers[old] < 0) continue;
    numbers[old] = count(used);
    used.push_back(old);
  }
  each_corner(skin, [&](int& corner) { corner = numbers[corner]; });
  return used;
}

Skin skin_of(std::size_t node_count, const ElementSource& elements) {
  Skin skin;
  std::vector<std::uint64_t> marks;
  elements([&](const std::vector<Element>& batch) {
    for (const Element& element : batch) {
      if (element.shape < Shape::tetrahedron) {
        add_face(skin, element);
        continue;
      }
      if (marks.empty()) marks.resize(node_count);
      if (element.shape == Shape::tetrahedron) {
        mark_tetrahedron(element, marks);
      } else {
        mark_sides(element, marks);
      }
    }
  });
  skin.encloses = !marks.empty();
  if (skin.encloses) add_boundary(skin, marks, elements);
  skin.nodes = renumber(skin, node_count);
  return skin;
}

}  // namespace tawara::report
