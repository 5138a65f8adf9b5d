#include "geometry/polisher.hpp"

#include "tawara/geometry/points.hpp"

namespace tawara {
namespace {

using Freedom = EditableSurface::Freedom;

constexpr double longest_edge = 1.45;
constexpr double shortest_edge = 0.68;

/// The sine of the least angle.
double shape(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 sides(norm(b - a), norm(c - b), norm(a - c));
  const double longer_two = std::max({sides[0] * sides[1], sides[1] * sides[2], sides[2] * sides[0]});
  return longer_two > 0 ? norm(cross(b - a, c - a)) / longer_two : 0;
}

}  // namespace

void Polisher::polish() {
  for (int round = 0; round < 8; ++round) {
    flip_edges(false);
    if (round > 0) split_long_edges();
    if (round > 0) collapse_short_edges();
    if (round > 1) sever_narrow_necks();
    flip_edges(true);
    relax(false);
    relax(false);
  }
  for (int round = 0; round < 2; ++round) {
    flip_edges(false);
    relax(true);
  }
}

double Polisher::relative_length(int a, int b) const {
  return 2 * norm(surface_.nodes[a] - surface_.nodes[b]) /
         (surface_.states[a].size + surface_.states[b].size);
}

double Polisher::worst_shape_around(int node) const {
  double worst = 1;
  for (const int triangle : surface_.states[node].fan) {
    const auto [a, b, c] = surface_.corners(triangle);
    worst = std::min(worst, shape(a, b, c));
  }
  return worst;
}

void Polisher::split_long_edges() {
  // Listed first, since an edge that is split and put on the original need not get shorter.
  std::vector<std::array<int, 2>> edges;
  surface_.each_edge([&](int a, int b) {
    if (relative_length(a, b) > longest_edge) edges.push_back({a, b});
  });
  for (const auto& [a, b] : edges) put_on_original(surface_.split(a, b));
}

/// Whether a collapse makes no long edge and turns no triangle over.
bool Polisher::keeps_shape(int removed, int kept) const {
  for (const int triangle : surface_.states[removed].fan) {
    Triangle after = surface_.triangles[triangle];
    if (std::find(after.begin(), after.end(), kept) != after.end()) continue;
    std::replace(after.begin(), after.end(), removed, kept);
    for (const int node : after) {
      if (relative_length(node, kept) > 1.1 * longest_edge) return false;
    }
    const Points& at = surface_.nodes;
    if (dot(cross(at[after[1]] - at[after[0]], at[after[2]] - at[after[0]]), surface_.area_vector(triangle)) <
        0)
      return false;
  }
  return true;
}

void Polisher::collapse_short_edges() {
  surface_.each_edge([&](int a, int b) {
    if (relative_length(a, b) >= shortest_edge) return;
    for (const auto& [removed, kept] : {std::pair(a, b), std::pair(b, a)}) {
      if (!surface_.can_collapse(removed, kept) || !keeps_shape(removed, kept)) continue;
      surface_.collapse(removed, kept);
      return;
    }
  });
}

/// A tunnel or a pillar that is narrower than the edges, as a grid leaves in a thin wedge, has collapsed to a
/// loop of three and can go no further.
void Polisher::sever_narrow_necks() {
  const auto is_free = [&](int node) { return surface_.states[node].freedom == Freedom::free; };
  surface_.each_edge([&](int a, int b) {
    if (!is_free(a) || !is_free(b) || relative_length(a, b) >= shortest_edge) return;
    const auto [left, right] = surface_.wings(a, b).tips;
    for (const int c : surface_.neighbors(a)) {
      if (c == b || c == left || c == right || !is_free(c) || surface_.wings(b, c).tips[0] < 0) continue;
      surface_.sever({a, b, c});
      return;
    }
  });
}

int Polisher::valence_excess(int node) const {
  const std::vector<int>& fan = surface_.states[node].fan;
  if (surface_.states[node].freedom == Freedom::free) return count(fan) - 6;
  return count(fan) - (count(surface_.neighbors(node)) > count(fan) ? 3 : 6);
}

void Polisher::flip_edges(bool for_valence) {
  surface_.each_edge([&](int a, int b) {
    const EditableSurface::Wings wings = surface_.wings(a, b);
    const auto [c, d] = wings.tips;
    if (c < 0 || d < 0) return;
    if (for_valence && valence_excess(a) + valence_excess(b) - valence_excess(c) - valence_excess(d) <= 2)
      return;
    const Points& at = surface_.nodes;
    const double before = std::min(shape(at[a], at[b], at[c]), shape(at[b], at[a], at[d]));
    const double after = std::min(shape(at[a], at[d], at[c]), shape(at[b], at[c], at[d]));
    if (after <= (for_valence ? 0.4 : 1) * before || !surface_.can_flip(wings)) return;

    // A flip may bend the surface a little more, but not fold it.
    const auto flatness = [&](int p, int q, int left, int right) {
      return dot(normalized(cross(at[q] - at[p], at[left] - at[p])),
                 normalized(cross(at[right] - at[p], at[q] - at[p])));
    };
    if (flatness(d, c, a, b) >= std::min(0.5, flatness(a, b, c, d))) surface_.flip(a, b, wings);
  });
}

void Polisher::relax(bool only_for_the_better) {
  for (int node = 0; node < count(surface_.nodes); ++node) {
    EditableSurface::NodeState& state = surface_.states[node];
    if (state.fan.empty() || state.freedom == Freedom::fixed) continue;
    const double before = only_for_the_better ? worst_shape_around(node) : 0;
    const Vec3 was = surface_.nodes[node];
    const int origin = state.origin;

    Vec3 step;
    if (state.freedom == Freedom::on_line) {
      const std::vector<int> ends = surface_.neighbors_on_line(node);
      if (ends.size() != 2) continue;
      const Vec3 along = normalized(surface_.nodes[ends[1]] - surface_.nodes[ends[0]]);
      step = dot(0.5 * (surface_.nodes[ends[0]] + surface_.nodes[ends[1]]) - was, along) * along;
    } else {
      Vec3 normal;
      for (const int triangle : state.fan) {
        step += 1.5 * (surface_.center(triangle) - was) / count(state.fan);
        normal += surface_.area_vector(triangle);
      }
      normal = normalized(normal);
      step -= dot(step, normal) * normal;
    }
    surface_.nodes[node] = was + step;
    put_on_original(node);
    if (only_for_the_better && worst_shape_around(node) < before) {
      surface_.nodes[node] = was;
      state.origin = origin;
    }
  }
}

/// Walks downhill over the original from the node's origin, and so never jumps to the far side of a thin
/// wall.
void Polisher::put_on_original(int node) {
  EditableSurface::NodeState& state = surface_.states[node];
  const Vec3 point = surface_.nodes[node];
  double least = Bounds::far;
  std::vector<int> queue{state.origin};
  const auto offer = [&](const Vec3& place, std::initializer_list<int> corners) {
    if (squared_distance(point, place) >= least) return;
    least = squared_distance(point, place);
    surface_.nodes[node] = place;
    state.origin = *corners.begin();
    for (const int corner : corners) {
      if (std::find(queue.begin(), queue.end(), corner) == queue.end()) queue.push_back(corner);
    }
  };

  if (state.freedom == Freedom::free) {
    const int patch = surface_.labels[state.fan[0]];
    for (int next = 0; next < count(queue); ++next) {  // NOLINT(modernize-loop-convert): the queue grows
      for (const int triangle : original_.states[queue[next]].fan) {
        const auto [a, b, c] = original_.triangles[triangle];
        if (original_.labels[triangle] == patch)
          offer(nearest_on_triangle(point, original_.corners(triangle)), {a, b, c});
      }
    }
    return;
  }
  const auto line = surface_.line_at(surface_.wings(node, surface_.neighbors_on_line(node).at(0)));
  for (int next = 0; next < count(queue); ++next) {  // NOLINT(modernize-loop-convert): the queue grows
    const int a = queue[next];
    for (const int b : original_.neighbors(a)) {
      if (original_.line_at(original_.wings(a, b)) != line) continue;
      offer(nearest_on_segment(point, original_.nodes[a], original_.nodes[b]), {a, b});
    }
  }
}

}  // namespace tawara
