#include "tawara/geometry/fractal_tree.hpp"

#include <deque>
#include <queue>

#include "tawara/support/hash.hpp"

#include "geometry/segment_grid.hpp"

namespace tawara {

class TreeGrower::Growth {
 public:
  Growth(const SurfaceWalker& surface, const TreeShape& shape, Network& network)
      : surface_(surface),
        shape_(shape),
        step_(shape.segment_length.value()),
        clearance_(shape.clearance.value()),
        network_(network),
        segments_(2 * clearance_ + step_) {}

  std::vector<Tip> lay(const std::vector<Tip>& starts, const Spot& goal, int label) {
    std::vector<Spot> spots;
    for (const Tip& start : starts) spots.push_back(start.spot);
    const SurfaceWalker::Route route = surface_.route(spots, goal, step_);
    Branch bundle{starts[route.start], branches_++, 0, 0};
    std::vector<Tip> laid{bundle.tip};
    for (const Spot& spot : route.spots) {
      extend(bundle, spot, label);
      laid.push_back(bundle.tip);
    }
    return laid;
  }

  void grow(const std::vector<Tip>& tips, int label, const Allowed& allowed) {
    label_ = label;
    allowed_ = allowed;
    for (Tip tip : tips) {
      if (norm(tip.spot.heading) == 0) tip.spot.heading = axes_around(surface_.normal(tip.spot))[0];
      fork({tip, 0, 0, 0});
    }
    grow_out();
    while (!buds_.empty()) {
      const Branch bud = buds_.top().second;
      buds_.pop();
      for (const double side : {-90, 90}) {
        if (network_[bud.tip.node].children == 1 && is_bare(turned(bud.tip.spot, side))) sprout(bud, side);
        grow_out();
      }
    }
  }

 private:
  using Segments = std::vector<SegmentGrid::Segment>;

  struct Branch {
    Tip tip;
    int number;
    int generation;
    int steps_left;

    bool operator<(const Branch& other) const { return tip.node > other.tip.node; }
  };

  /// The branches take turns, a segment each, so that none has the first pick of the room.
  void grow_out() {
    for (; !growing_.empty(); growing_.pop_front()) {
      Branch branch = growing_.front();
      const std::optional<Spot> next = step_from(branch);
      if (!next) continue;
      extend(branch, *next, label_);
      if (shape_.fill_gaps) buds_.emplace(-network_[branch.tip.node].path_length, branch);
      if (--branch.steps_left > 0) {
        growing_.push_back(branch);
      } else {
        fork(branch);
      }
    }
  }

  void fork(const Branch& mother) {
    for (const double side : {-1, 1}) sprout(mother, side * shape_.angle);
  }

  void sprout(const Branch& mother, double degrees) {
    if (shape_.generations && mother.generation >= *shape_.generations) return;
    // Box and Muller's normal deviate. Each surface draws its own, since labels differ.
    const auto draw = [&] { return random_fraction(shape_.seed, (std::int64_t{label_} << 40) + draws_++); };
    const double radius = std::sqrt(-2 * std::log(1 - draw()));
    const double share = std::max(1 + shape_.length_spread * radius * std::cos(2 * M_PI * draw()), 0.25);
    const int steps =
        static_cast<int>(std::clamp(std::round(share * *shape_.branch_length / step_), 1.0, 1e9));
    growing_.push_back(
        {{mother.tip.node, turned(mother.tip.spot, degrees)}, branches_++, mother.generation + 1, steps});
  }

  Spot turned(Spot spot, double degrees) const {
    const double angle = degrees * M_PI / 180;
    spot.heading =
        std::cos(angle) * spot.heading + std::sin(angle) * cross(surface_.normal(spot), spot.heading);
    return spot;
  }

  std::optional<Spot> step_from(const Branch& branch) const {
    Spot from = branch.tip.spot;
    Segments near = segments_.near(from.position);
    // A branch is no obstacle to itself, unless it has come full circle.
    const auto is_behind = [&](const SegmentGrid::Segment& segment) {
      return segment.branch == branch.number && dot(segment.to - from.position, from.heading) <= 0;
    };
    near.erase(std::remove_if(near.begin(), near.end(), is_behind), near.end());
    from.heading += shape_.repulsion * normalized(offset_from(near, from.position));
    const std::optional<Spot> next = surface_.walk(from, step_);
    if (!next || (allowed_ && !allowed_(next->position))) return std::nullopt;
    // A step round a sharp fold can end almost where it began.
    if (norm(next->position - from.position) < step_ / 4) return std::nullopt;
    return collides(near, from.position, next->position) ? std::nullopt : next;
  }

  /// From the nearest place on any of the segments to the point; zero if there are none.
  static Vec3 offset_from(const Segments& segments, const Vec3& point) {
    std::optional<Vec3> least;
    for (const auto& segment : segments) {
      const Vec3 offset = point - nearest_on_segment(point, segment.from, segment.to);
      if (!least || dot(offset, offset) < dot(*least, *least)) least = offset;
    }
    return least.value_or(Vec3());
  }

  /// Relatives begin closer than the clearance. So a step may end within it, if it leads away on the same
  /// side.
  bool collides(const Segments& near, const Vec3& from, const Vec3& to) const {
    std::map<int, Segments> by_branch;
    for (const auto& segment : near) by_branch[segment.branch].push_back(segment);
    return std::any_of(by_branch.begin(), by_branch.end(), [&](const auto& other) {
      const Vec3 before = offset_from(other.second, from), after = offset_from(other.second, to);
      const bool is_attached = norm(before) < 1e-9 * step_;
      if (is_attached) return norm(after) < step_ / 20;
      return norm(after) < clearance_ && (norm(after) <= norm(before) || dot(after, before) < 0);
    });
  }

  bool is_bare(const Spot& toward) const {
    const std::optional<Spot> probe = surface_.walk(toward, 2 * clearance_);
    if (!probe || (allowed_ && !allowed_(probe->position))) return false;
    const Segments near = segments_.near(probe->position);
    return near.empty() || norm(offset_from(near, probe->position)) > 1.5 * clearance_;
  }

  void extend(Branch& branch, const Spot& to, int label) {
    segments_.add({branch.tip.spot.position, to.position, branch.number});
    branch.tip = {network_.add(branch.tip.node, to.position, label), to};
  }

  const SurfaceWalker& surface_;
  TreeShape shape_;
  double step_, clearance_;
  Network& network_;
  SegmentGrid segments_;
  int label_ = 0;
  Allowed allowed_;
  int branches_ = 0;
  std::int64_t draws_ = 0;
  std::deque<Branch> growing_;
  std::priority_queue<std::pair<double, Branch>> buds_;  // those nearest the root first
};

TreeGrower::TreeGrower(const SurfaceWalker& surface, const TreeShape& shape, Network& network)
    : growth_(std::make_unique<Growth>(surface, shape, network)) {}

TreeGrower::~TreeGrower() = default;

std::vector<TreeGrower::Tip> TreeGrower::lay(const std::vector<Tip>& starts, const Spot& goal, int label) {
  return growth_->lay(starts, goal, label);
}

void TreeGrower::grow(const std::vector<Tip>& tips, int label, const Allowed& allowed) {
  growth_->grow(tips, label, allowed);
}

}  // namespace tawara
