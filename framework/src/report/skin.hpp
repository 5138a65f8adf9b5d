#pragma once

#include <array>
#include <functional>
#include <vector>

#include "tawara/mesh/element.hpp"
#include "tawara/support/vec3.hpp"

namespace tawara::report {

/// What can be seen of a mesh: the boundary of a volume, or all of a sheet or a network.
struct Skin {
  std::vector<int> nodes;  // of the mesh, ascending: one for each point
  std::vector<Vec3> points;
  std::vector<std::array<int, 3>> triangles;
  std::vector<std::array<int, 2>> segments;
  bool encloses = false;
};

/// Passes the elements of one dimension in batches, each time it is called.
using ElementSource = std::function<void(const std::function<void(const std::vector<Element>&)>&)>;

/// Leaves the points to the caller. It holds one word for each node and never all the elements of a volume.
Skin skin_of(std::size_t node_count, const ElementSource& elements);

/// Numbers the corners anew with no gaps, and returns what each number was.
std::vector<int> renumber(Skin& skin, std::size_t old_count);

/// Keeps at most this many points, by merging neighbors that share a cell of a lattice.
Skin simplified(Skin skin, int most_points);

}  // namespace tawara::report
