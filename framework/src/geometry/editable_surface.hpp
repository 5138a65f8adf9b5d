#pragma once

#include <utility>
#include <vector>

#include "tawara/geometry/surface.hpp"

namespace tawara {

/// A turn whose cosine is less than this is a crease. At 180 degrees none is, even after rounding.
inline double least_smooth_cosine(double crease) { return crease < 180 ? std::cos(crease * M_PI / 180) : -2; }

/// An oriented surface whose edges can be split, collapsed and flipped. It remains a manifold.
///
/// Its labels number its patches. A line is a chain of edges that are open or lie between two patches.
class EditableSurface : public Surface {
 public:
  enum class Freedom { free, on_line, fixed };

  struct NodeState {
    std::vector<int> fan;  // the triangles around it; none once it is removed
    Freedom freedom = Freedom::free;
    int origin = 0;   // a node near it, of the surface as it was when these were set
    double size = 0;  // the length wanted of its edges
  };

  /// The triangles at an edge a-b and their third corners: [0] runs from a to b. -1 if absent.
  struct Wings {
    std::array<int, 2> triangles{-1, -1};
    std::array<int, 2> tips{-1, -1};
  };

  using Line = std::pair<int, int>;  // the patches on its sides, in order

  /// Nodes are fixed where lines meet, or where a line turns by more than the crease angle, in degrees.
  EditableSurface(Surface surface, double crease);

  std::vector<NodeState> states;

  bool exists(int node) const { return !states[node].fan.empty(); }
  Wings wings(int a, int b) const;
  Line line_at(const Wings& wings) const;
  bool is_line(int a, int b) const;
  std::vector<int> neighbors(int node) const;
  std::vector<int> neighbors_on_line(int node) const;

  /// Visits each edge, as it is when its turn comes, about once.
  template <class Visit>
  void each_edge(const Visit& visit) const {
    for (int triangle = 0; triangle < count(triangles); ++triangle) {
      for (int corner = 0; corner < 3 && triangles[triangle][0] >= 0; ++corner) {
        const int a = triangles[triangle][corner];
        const int b = triangles[triangle][(corner + 1) % 3];
        if (a < b || (states[a].freedom != Freedom::free && wings(a, b).triangles[1] < 0)) visit(a, b);
      }
    }
  }

  /// Returns the new node, at the middle.
  int split(int a, int b);

  bool can_collapse(int removed, int kept) const;
  void collapse(int removed, int kept);

  bool can_flip(const Wings& at) const;
  void flip(int a, int b, const Wings& at);

  /// Cuts along three edges that join free nodes but bound no triangle, and closes both ends. That severs a
  /// handle or a bulb; a piece that comes off is removed if it has few triangles.
  void sever(const Triangle& loop);

  /// The triangles that have not been removed.
  std::vector<int> remaining() const;

 private:
  int attach(const Triangle& corners, int patch);
  void detach(int triangle);
  std::vector<int> part_if_small(int triangle) const;
  void replace_corner(int triangle, int from, int to);
  void leave_fan(int node, int triangle);
};

}  // namespace tawara
