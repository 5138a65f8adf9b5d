#include <fmt/core.h>

#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

class BoxStage : public MeshStage {
 public:
  struct Options {
    std::vector<double> size;
    double h = 0;
    std::optional<Shape> element;
    Vec3 origin;

    void declare(Parameters& p) {
      p.add("size", size, "Length along x, and along y and z if it has them")
          .unit("mm")
          .positive()
          .items(1, 3);
      p.add("h", h, "Spacing of the nodes").unit("mm").positive();
      p.choice("element", element,
               {{"line", Shape::line},
                {"tri", Shape::triangle},
                {"quad", Shape::quadrilateral},
                {"tet", Shape::tetrahedron},
                {"hex", Shape::hexahedron}},
               "Element shape; line, quad or hex if left out. A square is cut in two, a cube in six")
          .optional();
      p.add("origin", origin, "The lowest corner").unit("mm").defaults_to_json("[0, 0, 0]");
    }
  };

  BoxStage(const Options& options, const Context& context) {
    const int dimension = count(options.size);
    if (options.element && info(*options.element).dimension != dimension) {
      const ShapeInfo& shape = info(*options.element);
      throw InputError("element", fmt::format("a {} needs a size of {} numbers, but the size has {}.",
                                              shape.name, shape.dimension, dimension));
    }

    Vec3 cells;
    for (int axis = 0; axis < dimension; ++axis)
      cells[axis] = std::max(1.0, std::round(options.size[axis] / options.h));
    const std::optional<Grid> grid = Grid::box(options.origin, options.size, cells);
    if (!grid) throw InputError("h", "this mesh would fit in no memory. Use a larger h, or check its unit.");
    grid_ = *grid;
    grid_.shape = options.element.value_or(grid->shape);

    for (int axis = 0; axis < dimension; ++axis) {
      if (std::abs(grid_.spacing[axis] / options.h - 1) > 1e-6) {
        context.log.note(fmt::format("h does not divide the box along {}; the spacing there is {:.6g} mm",
                                     "xyz"[axis], grid_.spacing[axis]));
      }
    }
  }

  Takes takes() const override { return Takes::nothing; }
  void apply(MeshData& mesh) override { mesh.grid = grid_; }

 private:
  Grid grid_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::BoxStage, "box",
              "A uniform cable, sheet or slab, which is described rather than stored.")
