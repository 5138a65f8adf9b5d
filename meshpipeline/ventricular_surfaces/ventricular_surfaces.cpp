#include <fmt/core.h>

#include "tawara/geometry/wall.hpp"
#include "tawara/mesh/boundary.hpp"
#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/text.hpp"

#include "division.hpp"

namespace tawara::surfaces {
namespace {

using namespace heart_label;

bool is_ours(int dimension, int number) {
  return dimension == 2 && number >= base && number <= rv_endocardium;
}

class VentricularSurfaces : public MeshStage {
 public:
  struct Options {
    std::optional<Vec3> base_normal;
    bool swap_ventricles = false;

    void declare(Parameters& p) {
      p.add("base_normal", base_normal, "The direction out of the base; found if left out");
      p.add("swap_ventricles", swap_ventricles,
            "Take the rounder cavity for the right ventricle, not the left")
          .defaults_to(false);
    }
  };

  VentricularSurfaces(const Options& options, const Context& context) : options_(options), log_(context.log) {
    if (options.base_normal && norm(*options.base_normal) == 0)
      throw InputError("base_normal", "is zero, and so has no direction.");
  }

  void apply(MeshData& mesh) override {
    if (mesh.dimension() < 3)
      throw InputError("the ventricles must be a volume, but have only surfaces or lines.");
    std::vector<BoundarySide> boundary = boundary_of(mesh);
    std::vector<Element> faces;
    for (const BoundarySide& found : boundary) faces.push_back(found.side);
    const Skin skin(std::move(faces), mesh.nodes);

    for (const Vec3& guess : options_.base_normal ? std::vector{*options_.base_normal} : flat_ends(skin)) {
      const Vec3 up = options_.base_normal ? normalized(guess) : flattest_near(skin, guess);
      const Division division = divide(skin, up);
      if (division.cavities == 0) continue;
      const bool swaps = options_.swap_ventricles && division.cavities == 2;
      for (int face = 0; face < count(boundary); ++face) {
        const int surface = division.of_face[face];
        boundary[face].side.label =
            swaps && surface >= lv_endocardium ? lv_endocardium + rv_endocardium - surface : surface;
      }
      log_.note(fmt::format("found {}, with the base facing ({:.3f}, {:.3f}, {:.3f})",
                            division.cavities == 2 ? "two ventricles" : "a left ventricle alone", up[0],
                            up[1], up[2]));
      return relabel(mesh, boundary, 2 + division.cavities);
    }
    throw InputError(
        "found no base: no shallow cut parts the surface into an outside and one or two cavities. The mesh "
        "must be ventricles alone, in one part, cut open at the base. The stage \"keep\" can make such a "
        "cut.");
  }

 private:
  void relabel(MeshData& mesh, const std::vector<BoundarySide>& boundary, int surfaces) const {
    std::vector<int> kept;
    for (int index = 0; index < count(mesh.elements); ++index) {
      if (!is_ours(mesh.elements[index].dimension(), mesh.elements[index].label)) kept.push_back(index);
    }
    if (kept.size() < mesh.elements.size())
      log_.note("the surfaces that bore the labels 1 to 4 were replaced");
    // A new face takes the fields of the solid behind it.
    for (const BoundarySide& found : boundary) kept.push_back(found.element);
    mesh.keep_elements(kept);
    std::transform(boundary.begin(), boundary.end(), mesh.elements.end() - count(boundary),
                   [](const BoundarySide& found) { return found.side; });

    std::vector<Label> labels;
    for (int number = 1; number <= surfaces; ++number) labels.push_back({2, number, names[number], {}});
    for (Label& label : mesh.labels) {
      if (is_ours(label.dimension, label.number) && label.nodes.empty()) continue;
      if (label.dimension < 3 &&
          std::count(&names[base], &names[rv_endocardium] + 1, lowercase(label.name)) > 0)
        label.name = "old_" + label.name;
      labels.push_back(std::move(label));
    }
    mesh.labels = std::move(labels);
  }

  Options options_;
  Log& log_;
};

}  // namespace
}  // namespace tawara::surfaces

TAWARA_PLUGIN(
    tawara::surfaces::VentricularSurfaces, "ventricular_surfaces",
    "Finds and labels the base, epicardium and endocardia of one or two ventricles cut at the base.")
