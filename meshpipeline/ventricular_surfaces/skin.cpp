#include "skin.hpp"

#include <algorithm>

#include "tawara/geometry/points.hpp"
#include "tawara/mesh/boundary.hpp"

namespace tawara::surfaces {
namespace {

// Of the directions that are tried first: their number, and the angle between neighbors in radians.
constexpr int directions = 400;
constexpr double spacing = 0.18;

/// The volume of a thin slice off the top. It is greatest at a cut, where the muscle ends at its full width.
double slice_volume(const Skin& skin, const Vec3& direction) {
  constexpr double thickness = 0.08;  // of the size; enough for a jagged base, or one tilted by 5 degrees
  const double floor = skin.top(direction) - thickness * skin.size;
  double volume = 0;
  for (int face = 0; face < count(skin.faces); ++face)
    volume += std::max(dot(skin.centers[face], direction) - floor, 0.0) * dot(skin.areas[face], direction);
  return volume;
}

}  // namespace

Skin::Skin(std::vector<Element> outward_faces, const std::vector<Vec3>& positions)
    : nodes(positions), faces(std::move(outward_faces)), faces_at(count(nodes), [&](const auto& add) {
        for (int face = 0; face < count(faces); ++face) {
          for (const int node : faces[face]) add(node, face);
        }
      }) {
  Vec3 moment;
  for (const Element& face : faces) {
    Vec3& center = centers.emplace_back();
    for (const int node : face) center += nodes[node] / face.size();
    const double own = norm(areas.emplace_back(area_vector(face, nodes)));
    area += own;
    moment += own * center;
  }
  for (int node = 0; node < count(nodes); ++node) {
    if (faces_at[node].size() > 0)
      size = std::max(size, 2 * norm(own_nodes_.emplace_back(nodes[node]) - moment / area));
  }
}

double Skin::top(const Vec3& direction) const { return extent_along(own_nodes_, direction).high; }

std::vector<Vec3> flat_ends(const Skin& skin) {
  std::vector<std::pair<double, Vec3>> tried;
  for (const Vec3& direction : even_directions(directions))
    tried.emplace_back(slice_volume(skin, direction), direction);
  std::sort(tried.begin(), tried.end(), [](const auto& a, const auto& b) { return a.first > b.first; });

  std::vector<Vec3> ends;
  for (const auto& entry : tried) {
    const auto is_near = [&](const Vec3& end) { return norm(end - entry.second) < 2 * spacing; };
    if (std::none_of(ends.begin(), ends.end(), is_near)) ends.push_back(entry.second);
  }
  return ends;
}

Vec3 flattest_near(const Skin& skin, Vec3 direction) {
  constexpr int tilts = 8;
  constexpr double last_step = 1e-4;
  double best = slice_volume(skin, direction);
  for (double step = spacing / 2; step > last_step;) {
    const Vec3 start = direction;
    const Vec3 u = normalized(cross(start, std::abs(start[0]) < 0.5 ? Vec3(1, 0, 0) : Vec3(0, 1, 0)));
    for (int k = 0; k < tilts; ++k) {
      const double turn = 2 * M_PI * k / tilts;
      const Vec3 tilted = normalized(start + step * (std::cos(turn) * u + std::sin(turn) * cross(start, u)));
      if (const double volume = slice_volume(skin, tilted); volume > best) {
        best = volume;
        direction = tilted;
      }
    }
    if (direction == start) step /= 2;
  }
  return direction;
}

}  // namespace tawara::surfaces
