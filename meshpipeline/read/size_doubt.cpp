#include "size_doubt.hpp"

#include <fmt/core.h>

#include "tawara/fem/element_geometry.hpp"
#include "tawara/geometry/points.hpp"
#include "tawara/mesh/file_conventions.hpp"

namespace tawara {
namespace {

/// Whether the tissue is hollow or curved in all three directions, as a heart is and a slab or sheet is not.
bool is_shaped_like_a_heart(const MeshData& mesh, const Vec3& size) {
  const auto [least, most] = std::minmax({size[0], size[1], size[2]});
  double volume = 0;
  for (const Element& element : mesh.elements) {
    if (element.dimension() == 3)
      volume += std::abs(signed_measure(element.shape, corners_of(element, mesh.nodes)));
  }
  return least > 0.4 * most && volume < 0.6 * size[0] * size[1] * size[2];
}

}  // namespace

std::optional<std::string> doubt_about_size(const MeshData& mesh, double unit) {
  const Bounds bounds = bounds_of(mesh.nodes);
  const Vec3 size = bounds.high - bounds.low;
  const double longest = std::max({size[0], size[1], size[2]});

  // In mm. A torso is under a meter, and a human heart 80 to 200 mm.
  constexpr double largest = 1000, smallest_heart = 20, smallest_slab = 3, smallest = 0.3;
  const bool is_small =
      unit != 1 ? longest < smallest
                : longest < smallest_slab || (longest < smallest_heart && is_shaped_like_a_heart(mesh, size));
  if (longest == 0 || (longest < largest && !is_small)) return std::nullopt;
  const double in_file = longest / unit;
  const auto& [likely, likely_mm] = mesh_file::units[in_file >= largest          ? 0
                                                     : in_file >= smallest_heart ? 1
                                                     : in_file >= smallest       ? 2
                                                                                 : 3];
  if (likely_mm == unit) return std::nullopt;
  return fmt::format(
      "the mesh measures {:.6g} x {:.6g} x {:.6g} mm, so its unit is likely {}, which would make it {:.6g} "
      "mm long. Set \"unit\": \"{}\", or \"check_size\": false if the size is right.",
      size[0], size[1], size[2], likely, in_file * *likely_mm, likely);
}

}  // namespace tawara
