#pragma once

#include "tawara/geometry/points.hpp"
#include "tawara/geometry/surface.hpp"

namespace tawara {

/// A place on a surface, and a direction along the surface there.
struct Spot {
  int triangle = 0;
  Vec3 position;
  Vec3 heading;
};

/// Moves along a surface, whose triangles may face either way. It never jumps between two walls that are
/// close in space, as those of a right ventricle are.
class SurfaceWalker {
 public:
  explicit SurfaceWalker(Surface surface);

  const Surface& surface() const { return surface_; }
  Vec3 normal(const Spot& at) const { return normalized(surface_.area_vector(at.triangle)); }

  Spot nearest(const Vec3& point) const;

  /// Goes straight on as if the triangles were unfolded. Gives nothing if the surface ends sooner.
  std::optional<Spot> walk(Spot from, double distance) const;

  /// Nearly the shortest way to the goal from whichever start is closest to it.
  struct Route {
    int start = 0;
    std::vector<Spot> spots;  // at most `step` apart, without the start
  };

  /// Throws InputError if there is none.
  Route route(const std::vector<Spot>& starts, const Spot& goal, double step) const;

 private:
  std::vector<Spot> through_edges(const std::vector<Spot>& starts, const Spot& goal, int& start) const;
  void pull_taut(std::vector<Spot>& spots) const;

  Surface surface_;
  std::vector<std::array<int, 3>> neighbors_;  // across the side that begins at each corner; -1 if none
};

}  // namespace tawara
