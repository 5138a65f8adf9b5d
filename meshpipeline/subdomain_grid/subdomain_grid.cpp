#include <fmt/core.h>

#include "tawara/mesh/stage.hpp"
#include "tawara/mesh/subdomains.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

class SubdomainGrid : public MeshStage {
 public:
  struct Options {
    std::vector<double> size;
    std::vector<int> subdomains;
    int elements = 0;
    int level = 0;
    Vec3 origin;

    void declare(Parameters& p) {
      p.add("size", size, "The box's lengths, from x on").unit("mm").positive().items(1, 3);
      p.add("subdomains", subdomains, "How many along each of those axes").at_least(1).items(1, 3);
      p.add("elements", elements, "Along each side of a coarse subdomain").between(2, 1000).defaults_to(3);
      p.add("level", level, "Of a refined subdomain. 1 is coarse, and each further level halves the elements")
          .between(1, 12);
      p.add("origin", origin, "The lowest corner").unit("mm").defaults_to_json("[0, 0, 0]");
    }
  };

  static Traits traits(const Options& /*options*/) { return {{}, {feature::subdomains}}; }

  explicit SubdomainGrid(const Options& options) : division_{{}, options.elements, options.level} {
    const int dimension = count(options.size);
    if (count(options.subdomains) != dimension) {
      throw InputError("subdomains", fmt::format("needs a number for each of the {} in the size, but has {}.",
                                                 dimension, count(options.subdomains)));
    }
    Vec3 cells;
    for (int axis = 0; axis < dimension; ++axis) {
      division_.along[axis] = options.subdomains[axis];
      cells[axis] = 1.0 * options.subdomains[axis] * division_.refined_elements();
    }
    const std::optional<Grid> grid = Grid::box(options.origin, options.size, cells);
    if (!grid)
      throw InputError("level", "this mesh would fit in no memory. Use a lower level or fewer subdomains.");
    grid_ = *grid;
  }

  Takes takes() const override { return Takes::nothing; }

  void apply(MeshData& mesh) override {
    mesh.grid = grid_;
    mesh.fields[Subdomains::field_name] = division_.as_field();
  }

 private:
  Subdomains division_;
  Grid grid_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::SubdomainGrid, "subdomain_grid",
              "A box of equal subdomains, which the mortar method keeps coarse away from the wavefront.")
