#pragma once

#include <functional>
#include <memory>

#include "tawara/geometry/network.hpp"
#include "tawara/geometry/surface_walker.hpp"
#include "tawara/input/codecs.hpp"

namespace tawara {

/// The keys that shape a fractal tree.
struct TreeShape {
  int seed = 0;
  std::optional<double> branch_length, clearance, segment_length;
  double length_spread = 0;
  double angle = 0;
  double repulsion = 0;
  std::optional<int> generations;
  bool fill_gaps = true;

  void declare(Parameters& parameters);

  /// With the lengths that were left out made to suit a surface of this area. Throws InputError if they
  /// clash.
  TreeShape fitted_to(double area) const;
};

/// Adds bundles and trees on one surface to a network, by the method of Costabal, Hurtado and Kuhl 2016.
/// No branch of a tree crosses another, or a bundle.
class TreeGrower {
 public:
  /// A node of the network, and where it is on the surface.
  struct Tip {
    int node = 0;
    Spot spot;
  };

  using Allowed = std::function<bool(const Vec3&)>;

  /// The shape must have been fitted. The surface and the network must outlive the grower.
  TreeGrower(const SurfaceWalker& surface, const TreeShape& shape, Network& network);
  ~TreeGrower();

  /// Lays an unbranched bundle to the goal from the nearest of the starts. Returns its nodes, that start
  /// first.
  std::vector<Tip> lay(const std::vector<Tip>& starts, const Spot& goal, int label);

  /// Grows a tree from each tip, all at once, for as long as there is room where it is allowed.
  void grow(const std::vector<Tip>& tips, int label, const Allowed& allowed = {});

 private:
  class Growth;
  std::unique_ptr<Growth> growth_;
};

}  // namespace tawara
