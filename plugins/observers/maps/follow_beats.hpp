#pragma once

#include "tawara/output/beats.hpp"
#include "tawara/simulation/lazy_voltage.hpp"

namespace tawara::maps {

/// Stands for a time that has not come, since files hold no NaN.
inline constexpr double never = -1;

/// Follows every node through one step. Counts the nodes that began a beat after which there is no room for
/// more.
///
/// Nothing can happen while V keeps its direction and stays short of a limit. For such steps, which are
/// nearly all, only the latest V is kept, and the tracker is shown it when it is next needed.
struct FollowBeats {
  BeatRule rule;
  Array<BeatTracker> trackers;
  Vector latest;
  Vector limits;
  Vector times;  // for each beat, the activation of every node and then the repolarization
  int beat_room;
  ConstVector v;
  double from;
  double to;

  // If the integrator gives news, a node may have drifted for several steps since it was last seen.
  Vector seen_at{};
  double all_seen_at = 0;
  double drift = 0;

  /// A host thread takes a block of nodes, whose test vectorizes.
  static constexpr int block = device_is_host ? 32 : 1;
  int blocks() const { return (count(latest) + block - 1) / block; }

  KOKKOS_FUNCTION void operator()(int item, int& filled) const {
    const int first = item * block, nodes = static_cast<int>(latest.extent(0));
    follow_all(first, first + block < nodes ? first + block : nodes, filled);
  }

  KOKKOS_FORCEINLINE_FUNCTION void follow_all(int first, int last, int& filled) const {
    int quiet = 0;
    for (int node = first; node < last; ++node) quiet += is_quiet(node) ? 1 : 0;
    for (int node = first; quiet < last - first && node < last; ++node) {
      if (!is_quiet(node) && follow(node, latest(node), v(node))) ++filled;
    }
    for (int node = first; node < last; ++node) latest(node) = v(node);
  }

  KOKKOS_FORCEINLINE_FUNCTION bool is_quiet(int node) const {
    const double before = latest(node), now = v(node), limit = limits(node);
    return ((before <= now) & (now < limit)) | ((limit < now) & (now <= before));
  }

  KOKKOS_FUNCTION bool follow(int node, double before, double now) const {
    BeatTracker& tracker = trackers(node);
    double share = 0;
    tracker.follow(rule, before, share);
    const BeatTracker::Event event = tracker.follow(rule, now, share);
    limits(node) = now > before ? limit_above(now) : limit_below(tracker);
    if (event == BeatTracker::Event::none) return false;
    const bool ends = event == BeatTracker::Event::repolarization;
    const double since = began_moving(node, now - before);
    times((2 * (tracker.beats - 1) + (ends ? 1 : 0)) * trackers.extent(0) + node) =
        since + share * (to - since);
    return !ends && tracker.beats == beat_room;
  }

  /// A change that is well beyond the drift was made in the last step.
  KOKKOS_FUNCTION double began_moving(int node, double change) const {
    if (seen_at.extent(0) == 0 || std::abs(change) > 4 * drift) return from;
    return seen_at(node) > all_seen_at ? seen_at(node) : all_seen_at;
  }

  KOKKOS_FUNCTION double limit_above(double now) const {
    return now < rule.threshold ? rule.threshold : HUGE_VAL;
  }

  /// A little above the level that ends the beat, so that rounding cannot hide it.
  KOKKOS_FUNCTION double limit_below(const BeatTracker& tracker) const {
    if (!tracker.in_beat) return -HUGE_VAL;
    const double limit = tracker.peak - (0.01 * rule.percent - 1e-9) * (tracker.peak - tracker.rest);
    return limit < tracker.previous ? limit : tracker.previous;
  }
};

/// The same, for the nodes in the news only.
inline int follow_runs(const FollowBeats& beats, const Array<const NodeRun>& runs) {
  if (count(runs) == 0) return 0;
  return sum_over<int>(
      "maps::follow news", count(runs), KOKKOS_LAMBDA(int index, int& filled) {
        const int first = runs(index).first, last = first + runs(index).size;
        beats.follow_all(first, last, filled);
        if (beats.seen_at.extent(0) == 0) return;
        for (int node = first; node < last; ++node) beats.seen_at(node) = beats.to;
      });
}

inline void start_trackers(const Array<BeatTracker>& trackers, const Vector& latest, const Vector& limits,
                           const ConstVector& v) {
  for_each(
      "maps::start", count(trackers),
      KOKKOS_LAMBDA(int node) { trackers(node).start(latest(node) = limits(node) = v(node)); });
}

/// Shows each tracker the latest V.
inline void catch_up(const BeatRule& rule, const Array<BeatTracker>& trackers, const ConstVector& latest) {
  for_each(
      "maps::catch up", count(trackers), KOKKOS_LAMBDA(int node) {
        double share = 0;
        trackers(node).follow(rule, latest(node), share);
      });
}

}  // namespace tawara::maps
