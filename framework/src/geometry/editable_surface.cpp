#include "geometry/editable_surface.hpp"

#include <algorithm>

namespace tawara {
namespace {

bool has(const std::vector<int>& list, int item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

}  // namespace

EditableSurface::EditableSurface(Surface surface, double crease)
    : Surface(std::move(surface)), states(nodes.size()) {
  for (int triangle = 0; triangle < count(triangles); ++triangle) {
    for (const int node : triangles[triangle]) states[node].fan.push_back(triangle);
  }
  const double least_cosine = least_smooth_cosine(crease);
  for (int node = 0; node < count(nodes); ++node) {
    const std::vector<int> ends = neighbors_on_line(node);
    if (ends.empty()) continue;
    const bool runs_on = ends.size() == 2 && dot(normalized(nodes[node] - nodes[ends[0]]),
                                                 normalized(nodes[ends[1]] - nodes[node])) >= least_cosine;
    states[node].freedom = runs_on ? Freedom::on_line : Freedom::fixed;
  }
}

EditableSurface::Wings EditableSurface::wings(int a, int b) const {
  Wings found;
  for (const int triangle : states[a].fan) {
    const Triangle& corner = triangles[triangle];
    const int at = corner[0] == a ? 0 : corner[1] == a ? 1 : 2;
    const std::array<int, 2> others{corner[(at + 1) % 3], corner[(at + 2) % 3]};
    for (int side = 0; side < 2; ++side) {
      if (others[side] != b) continue;
      found.triangles[side] = triangle;
      found.tips[side] = others[1 - side];
    }
  }
  return found;
}

EditableSurface::Line EditableSurface::line_at(const Wings& wings) const {
  const auto patch = [&](int side) { return wings.triangles[side] < 0 ? -1 : labels[wings.triangles[side]]; };
  return {std::min(patch(0), patch(1)), std::max(patch(0), patch(1))};
}

bool EditableSurface::is_line(int a, int b) const {
  const auto [first, second] = line_at(wings(a, b));
  return first != second;
}

std::vector<int> EditableSurface::neighbors(int node) const {
  std::vector<int> found;
  found.reserve(states[node].fan.size() + 1);
  for (const int triangle : states[node].fan) {
    for (const int other : triangles[triangle]) {
      if (other != node && !has(found, other)) found.push_back(other);
    }
  }
  return found;
}

std::vector<int> EditableSurface::neighbors_on_line(int node) const {
  std::vector<int> found = neighbors(node);
  found.erase(std::remove_if(found.begin(), found.end(), [&](int other) { return !is_line(node, other); }),
              found.end());
  return found;
}

int EditableSurface::split(int a, int b) {
  const Wings at = wings(a, b);
  const int middle = count(nodes);
  nodes.push_back(0.5 * (nodes[a] + nodes[b]));
  states.push_back({{},
                    is_line(a, b) ? Freedom::on_line : Freedom::free,
                    states[a].origin,
                    0.5 * (states[a].size + states[b].size)});
  for (const int triangle : at.triangles) {
    if (triangle < 0) continue;
    const int twin = attach(Triangle(triangles[triangle]), labels[triangle]);
    replace_corner(triangle, b, middle);
    replace_corner(twin, a, middle);
  }
  return middle;
}

bool EditableSurface::can_collapse(int removed, int kept) const {
  const Freedom freedom = states[removed].freedom;
  if (freedom == Freedom::fixed || (freedom == Freedom::on_line && !is_line(removed, kept))) return false;
  const Wings at = wings(removed, kept);
  if (at.tips[0] == at.tips[1]) return false;
  for (const int tip : at.tips) {
    if (tip < 0) continue;
    if (freedom == Freedom::on_line && is_line(removed, tip)) return false;
  }
  // The link condition: the ends have no neighbor in common but the tips.
  for (const int other : neighbors(removed)) {
    if (other == kept || other == at.tips[0] || other == at.tips[1]) continue;
    if (const Wings shared = wings(other, kept); shared.tips[0] >= 0 || shared.tips[1] >= 0) return false;
  }
  // What is left of a tetrahedron would be two triangles back to back.
  return states[removed].fan.size() + states[kept].fan.size() > 6 || std::min(at.tips[0], at.tips[1]) < 0;
}

void EditableSurface::collapse(int removed, int kept) {
  for (const int triangle : wings(removed, kept).triangles) {
    if (triangle >= 0) detach(triangle);
  }
  while (exists(removed)) replace_corner(states[removed].fan.back(), removed, kept);
  states[removed].fan.shrink_to_fit();
}

bool EditableSurface::can_flip(const Wings& at) const {
  if (const auto [first, second] = line_at(at); first != second || at.tips[0] == at.tips[1]) return false;
  const Wings across = wings(at.tips[0], at.tips[1]);
  return across.tips[0] < 0 && across.tips[1] < 0;
}

void EditableSurface::flip(int a, int b, const Wings& at) {
  replace_corner(at.triangles[0], b, at.tips[1]);
  replace_corner(at.triangles[1], a, at.tips[0]);
}

std::vector<int> EditableSurface::remaining() const {
  std::vector<int> found;
  for (int triangle = 0; triangle < count(triangles); ++triangle) {
    if (triangles[triangle][0] >= 0) found.push_back(triangle);
  }
  return found;
}

void EditableSurface::sever(const Triangle& loop) {
  std::array<std::vector<int>, 3> on_the_left;
  for (int at = 0; at < 3; ++at) {
    for (int other = loop[(at + 1) % 3]; other != loop[(at + 2) % 3];) {
      const Wings next = wings(loop[at], other);
      // The way round ends early only where the surface touches itself in a node.
      if (next.triangles[0] < 0 || has(on_the_left[at], next.triangles[0])) return;
      on_the_left[at].push_back(next.triangles[0]);
      other = next.tips[0];
    }
  }
  Triangle copies{};
  for (int at = 0; at < 3; ++at) {
    copies[at] = count(nodes);
    nodes.push_back(nodes[loop[at]]);
    states.push_back({{}, Freedom::free, states[loop[at]].origin, states[loop[at]].size});
    for (const int triangle : on_the_left[at]) replace_corner(triangle, loop[at], copies[at]);
  }
  const int patch = labels[on_the_left[0][0]];
  const int left_cap = attach({copies[2], copies[1], copies[0]}, patch);
  const int right_cap = attach(loop, patch);
  const std::vector<int> left = part_if_small(left_cap);
  const std::vector<int> right = part_if_small(right_cap);
  // One side always stays.
  if (has(left, right_cap)) return;
  const bool drops_left = !left.empty() && (right.empty() || left.size() < right.size());
  for (const int triangle : drops_left ? left : right) detach(triangle);
}

int EditableSurface::attach(const Triangle& corners, int patch) {
  for (const int node : corners) states[node].fan.push_back(count(triangles));
  add(corners, patch);
  return count(triangles) - 1;
}

void EditableSurface::detach(int triangle) {
  for (const int node : triangles[triangle]) leave_fan(node, triangle);
  triangles[triangle][0] = -1;
}

std::vector<int> EditableSurface::part_if_small(int triangle) const {
  constexpr int few = 200;
  std::vector<int> part{triangle};
  for (int next = 0; next < count(part); ++next) {
    if (count(part) > few) return {};
    for (const int node : triangles[part[next]]) {
      for (const int other : states[node].fan) {
        if (!has(part, other)) part.push_back(other);
      }
    }
  }
  return part;
}

void EditableSurface::replace_corner(int triangle, int from, int to) {
  std::replace(triangles[triangle].begin(), triangles[triangle].end(), from, to);
  leave_fan(from, triangle);
  states[to].fan.push_back(triangle);
}

void EditableSurface::leave_fan(int node, int triangle) {
  std::vector<int>& fan = states[node].fan;
  fan.erase(std::find(fan.begin(), fan.end(), triangle));
}

}  // namespace tawara
