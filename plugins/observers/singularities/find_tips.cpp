#include "find_tips.hpp"

#include <algorithm>
#include <optional>

namespace tawara::singularities {
namespace {

class TipFinder {
 public:
  TipFinder(const Mesh& mesh, const std::vector<double>& now, const std::vector<double>& earlier)
      : mesh_(mesh), now_(now), earlier_(earlier) {
    const MeshFacts& facts = mesh.facts();
    is_flat_ = facts.bounds.high[2] - facts.bounds.low[2] <= facts.slack();
  }

  std::optional<Tip> tip_in(const std::array<int, 3>& nodes) const {
    const auto [a, b, c] = nodes;
    const int winding = crossing(a, b) + crossing(b, c) + crossing(c, a);
    if (winding == 0) return std::nullopt;

    // Where both linear interpolants vanish.
    Vec3 weighted;
    double total = 0;
    for (int k = 0; k < 3; ++k) {
      const double weight = std::abs(area(nodes[(k + 1) % 3], nodes[(k + 2) % 3]));
      weighted += weight * mesh_.position(nodes[k]);
      total += weight;
    }
    const Vec3 corner = mesh_.position(a);
    const Vec3 normal = normalized(cross(mesh_.position(b) - corner, mesh_.position(c) - corner));
    // Phase grows with time, so it falls in the direction in which the wave runs.
    const Vec3 axis = -winding * normal;
    return Tip{total > 0 ? weighted / total : corner, axis, is_flat_ ? (axis[2] > 0 ? 1 : -1) : -winding};
  }

 private:
  double area(int from, int to) const { return now_[from] * earlier_[to] - now_[to] * earlier_[from]; }

  /// How an edge crosses phase zero. The two triangles that share it work it out in the same direction, so
  /// a tip on an edge or at a node is found exactly once.
  int crossing(int from, int to) const {
    if ((earlier_[from] > 0) == (earlier_[to] > 0)) return 0;
    const bool rises = earlier_[to] > 0;
    if (area(rises ? from : to, rises ? to : from) <= 0) return 0;
    return rises ? 1 : -1;
  }

  const Mesh& mesh_;
  const std::vector<double>& now_;
  const std::vector<double>& earlier_;
  bool is_flat_;
};

struct Found {
  GlobalId element;
  Tip tip;
};

std::vector<Tip> from_all_ranks(const Comm& comm, std::vector<Found> found) {
  if (!comm.is_root()) comm.send(found, 0);
  for (int rank = 1; comm.is_root() && rank < comm.size(); ++rank) {
    std::vector<Found> theirs;
    comm.receive(theirs, rank);
    found.insert(found.end(), theirs.begin(), theirs.end());
  }
  comm.broadcast(found);
  std::stable_sort(found.begin(), found.end(),
                   [](const Found& a, const Found& b) { return a.element < b.element; });
  std::vector<Tip> tips;
  for (const Found& each : found) tips.push_back(each.tip);
  return tips;
}

}  // namespace

std::vector<Tip> find_tips(const Mesh& mesh, const Tissue& tissue, const std::vector<double>& now,
                           const std::vector<double>& earlier) {
  const TipFinder finder(mesh, now, earlier);
  std::vector<Found> found;
  for (int index = 0; index < mesh.element_count(); ++index) {
    const Element element = mesh.element(index);
    if (!mesh.owns(element) || tissue.at_element(index).bath) continue;
    for (int last = 2; last < element.size(); ++last) {
      if (const auto tip = finder.tip_in({element.nodes[0], element.nodes[last - 1], element.nodes[last]}))
        found.push_back({mesh.element_id(index), *tip});
    }
  }
  return from_all_ranks(mesh.comm(), std::move(found));
}

}  // namespace tawara::singularities
