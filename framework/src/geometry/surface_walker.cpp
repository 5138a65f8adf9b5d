#include "tawara/geometry/surface_walker.hpp"

#include <queue>

#include <fmt/core.h>

#include "tawara/support/error.hpp"

namespace tawara {
namespace {

Vec3 without(const Vec3& vector, const Vec3& unit) { return vector - dot(vector, unit) * unit; }

bool is_collapsed(const Surface& surface, int triangle) {
  const auto [a, b, c] = surface.corners(triangle);
  return norm(surface.area_vector(triangle)) <= 1e-12 * (squared_distance(a, b) + squared_distance(a, c));
}

/// Evenly spaced along a line of which each stretch lies in the triangle of the spot that begins it.
std::vector<Spot> resampled(const std::vector<Spot>& line, double step) {
  std::vector<double> along{0};
  for (int k = 1; k < count(line); ++k)
    along.push_back(along.back() + norm(line[k].position - line[k - 1].position));
  const int pieces = static_cast<int>(std::ceil(along.back() / step - 1e-3));
  std::vector<Spot> spots{line.front()};
  for (int piece = 1, k = 0; piece < pieces; ++piece) {
    const double wanted = along.back() * piece / pieces;
    while (along[k + 1] < wanted) ++k;
    const Vec3 heading = normalized(line[k + 1].position - line[k].position);
    spots.push_back({line[k].triangle, line[k].position + (wanted - along[k]) * heading, heading});
  }
  if (pieces > 0) spots.push_back(line.back());
  return spots;
}

}  // namespace

SurfaceWalker::SurfaceWalker(Surface surface)
    : surface_(std::move(surface)), neighbors_(surface_.triangles.size(), {-1, -1, -1}) {
  for (const SurfaceEdge& edge : edges_of(surface_)) {
    if (edge.uses != 2) continue;
    for (const int k : {0, 1}) {
      const int triangle = edge.triangles[k], other = edge.triangles[1 - k];
      for (int corner = 0; corner < 3; ++corner) {
        const int opposite = surface_.triangles[triangle][(corner + 2) % 3];
        if (opposite != edge.ends[0] && opposite != edge.ends[1] && !is_collapsed(surface_, other))
          neighbors_[triangle][corner] = other;
      }
    }
  }
}

Spot SurfaceWalker::nearest(const Vec3& point) const {
  Spot best;
  double least = Bounds::far;
  for (int triangle = 0; triangle < count(surface_.triangles); ++triangle) {
    if (is_collapsed(surface_, triangle)) continue;
    const Vec3 position = nearest_on_triangle(point, surface_.corners(triangle));
    if (squared_distance(position, point) >= least) continue;
    least = squared_distance(position, point);
    best = {triangle, position, {}};
  }
  return best;
}

std::optional<Spot> SurfaceWalker::walk(Spot from, double distance) const {
  // A walk that meets a node head on could circle it for ever.
  constexpr int most_crossings = 10000;
  for (int crossing = 0; crossing < most_crossings; ++crossing) {
    const std::array<Vec3, 3> corners = surface_.corners(from.triangle);
    const Vec3 up = normal(from);
    from.heading = normalized(without(from.heading, up));
    int exit = -1;
    double stretch = distance;
    for (int side = 0; side < 3; ++side) {
      const Vec3 inward = normalized(cross(up, corners[(side + 1) % 3] - corners[side]));
      const double approach = -dot(from.heading, inward);
      const double room = std::max(0.0, dot(from.position - corners[side], inward));
      if (approach > 1e-12 && room < stretch * approach)
        std::tie(exit, stretch) = std::pair(side, room / approach);
    }
    from.position += stretch * from.heading;
    distance -= stretch;
    if (exit < 0) return from;

    from.triangle = neighbors_[from.triangle][exit];
    if (from.triangle < 0) break;
    const Vec3 edge = normalized(corners[(exit + 1) % 3] - corners[exit]);
    const Vec3 onward = normalized(without(surface_.center(from.triangle) - corners[exit], edge));
    from.heading = dot(from.heading, edge) * edge + norm(without(from.heading, edge)) * onward;
  }
  return std::nullopt;
}

SurfaceWalker::Route SurfaceWalker::route(const std::vector<Spot>& starts, const Spot& goal,
                                          double step) const {
  Route found;
  found.spots = resampled(through_edges(starts, goal, found.start), step);
  pull_taut(found.spots);
  for (int k = 1; k < count(found.spots); ++k) {
    Spot& spot = found.spots[k];
    spot.heading = normalized(without(spot.position - found.spots[k - 1].position, normal(spot)));
  }
  found.spots.erase(found.spots.begin());
  return found;
}

/// Dijkstra's search from the goal, over the middles of the edges.
std::vector<Spot> SurfaceWalker::through_edges(const std::vector<Spot>& starts, const Spot& goal,
                                               int& start) const {
  struct Visit {
    double distance = Bounds::far;
    Vec3 door;
    int toward_goal = -1;
    int start = -1;
  };
  std::vector<Visit> visits(surface_.triangles.size());
  for (int k = 0; k < count(starts); ++k) visits[starts[k].triangle].start = k;
  visits[goal.triangle].distance = 0;
  visits[goal.triangle].door = goal.position;
  std::priority_queue<std::pair<double, int>> queue;
  for (queue.emplace(0, goal.triangle); !queue.empty() && visits[queue.top().second].start < 0;) {
    const int triangle = queue.top().second;
    queue.pop();
    const std::array<Vec3, 3> corners = surface_.corners(triangle);
    for (int side = 0; side < 3; ++side) {
      const int next = neighbors_[triangle][side];
      const Vec3 door = (corners[side] + corners[(side + 1) % 3]) / 2;
      const double distance = visits[triangle].distance + norm(door - visits[triangle].door);
      if (next < 0 || distance >= visits[next].distance) continue;
      visits[next] = {distance, door, triangle, visits[next].start};
      queue.emplace(-distance, next);
    }
  }
  if (queue.empty()) {
    throw InputError(fmt::format("no way along the surface leads from {} to {} mm.",
                                 to_string(starts[0].position), to_string(goal.position)));
  }
  start = visits[queue.top().second].start;
  std::vector<Spot> line{starts[start]};
  for (int at = starts[start].triangle; at != goal.triangle; at = visits[at].toward_goal)
    line.push_back({visits[at].toward_goal, visits[at].door, {}});
  line.push_back(goal);
  return line;
}

void SurfaceWalker::pull_taut(std::vector<Spot>& spots) const {
  // A kink spreads as heat does, so that it takes the square of the length to straighten a line.
  const int sweeps = std::min(count(spots), 50) * std::min(count(spots), 50);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (int k = 1; k + 1 < count(spots); ++k) {
      Spot& spot = spots[k];
      // Beside a sharp fold the pull is through the air, and would make the line cut the corner.
      const auto is_round_a_fold = [&](const Spot& other) {
        return std::abs(dot(normalized(other.position - spot.position), normal(spot))) > 0.5;
      };
      if (is_round_a_fold(spots[k - 1]) || is_round_a_fold(spots[k + 1])) continue;
      spot.heading =
          without((spots[k - 1].position + spots[k + 1].position) / 2 - spot.position, normal(spot));
      spot = walk(spot, norm(spot.heading)).value_or(spot);
    }
  }
}

}  // namespace tawara
