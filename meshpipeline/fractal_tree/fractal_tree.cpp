#include "tawara/geometry/fractal_tree.hpp"

#include "tawara/geometry/wall.hpp"
#include "tawara/mesh/surface_choice.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

/// The center of the triangle that is farthest from all of the points.
Vec3 farthest_from(const Points& points, const Surface& surface) {
  Vec3 farthest;
  double most = -1;
  for (int triangle = 0; triangle < count(surface.triangles); ++triangle) {
    const Vec3 center = surface.center(triangle);
    double least = Bounds::far;
    for (int k = 0; k < count(points) && least > most; ++k)
      least = std::min(least, squared_distance(points[k], center));
    if (least > most) std::tie(farthest, most) = std::pair(center, least);
  }
  return farthest;
}

class FractalTreeStage : public MeshStage {
 public:
  struct Options {
    std::vector<SurfaceSource> surface;
    std::optional<Vec3> root, fork;
    TreeShape shape;

    void declare(Parameters& p) {
      p.add("surface", surface,
            std::string("What to grow on; if left out, lv_endocardium of a solid or all of a surface") +
                SurfaceSource::forms)
          .optional();
      p.add("root", root, "Where the trunk begins; on the surface's rim if left out").unit("mm");
      p.add("fork", fork, "Where the trunk ends and the tree begins; farthest from the rim if left out")
          .unit("mm");
      shape.declare(p);
    }
  };

  FractalTreeStage(Options options, const Context& context)
      : options_(std::move(options)), context_(context) {}

  Takes takes() const override { return Takes::anything; }

  void apply(MeshData& mesh) override {
    std::vector<SurfaceSource> sources = options_.surface;
    if (sources.empty() && mesh.dimension() == 3)
      sources.push_back({{heart_label::names[heart_label::lv_endocardium]}, {}, {}});
    const SurfaceWalker walker(chosen_surface("surface", sources, mesh, context_));
    const Surface& surface = walker.surface();

    Points rim;
    for (const auto& opening : openings_of(surface)) {
      for (const auto& [a, b] : opening) rim.push_back((surface.nodes[a] + surface.nodes[b]) / 2);
    }
    const Vec3 usual_root = rim.empty() ? farthest_from({mean_of(surface.nodes)}, surface) : rim[0];
    const Spot root = chosen_spot("root", options_.root.value_or(usual_root), walker);
    if (rim.empty()) rim.push_back(root.position);
    const Spot fork = chosen_spot("fork", options_.fork.value_or(farthest_from(rim, surface)), walker);

    constexpr int trunk = 1, tree = 2;
    Network network(root.position);
    TreeGrower grower(walker, options_.shape.fitted_to(surface.area()), network);
    grower.grow({grower.lay({{0, root}}, fork, trunk).back()}, tree);
    if (network[network.size() - 1].label != tree)
      throw InputError(
          "no branch has room to grow. Move the fork off the rim, or give a shorter branch_length.");
    network.report("fractal_tree", context_.summary, context_.log);
    mesh = network.mesh({"trunk", "tree"});
  }

 private:
  Options options_;
  Context context_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::FractalTreeStage, "fractal_tree",
              "Replaces the mesh by a random tree of lines that covers one surface (Costabal 2016).")
