#include "tawara/mesh/refine.hpp"

#include <fmt/core.h>

#include "tawara/mesh/layers.hpp"
#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

Field as_field(const Ancestry& ancestry) {
  std::size_t most = 0;
  for (int node = 0; node < ancestry.node_count(); ++node)
    most = std::max(most, ancestry.parents_of(node).size());
  Field field{Field::On::nodes, static_cast<int>(2 * most), {}, false};
  field.values.reserve(2 * most * ancestry.node_count());
  for (int node = 0; node < ancestry.node_count(); ++node) {
    for (const Ancestry::Parent& parent : ancestry.parents_of(node))
      field.values.insert(field.values.end(), {static_cast<double>(parent.node), parent.weight});
    field.values.resize(2 * most * (node + 1));
  }
  return field;
}

class RefineStage : public MeshStage {
 public:
  struct Options {
    std::optional<double> h;
    std::optional<int> divisions;
    std::vector<std::string> discrete_fields;
    bool keep_coarse = false;

    void declare(Parameters& p) {
      p.add("h", h, "The mean edge to come close to; of a box the spacing, and of a line the longest part")
          .unit("mm")
          .positive();
      p.add("divisions", divisions, "Instead of h, the number of parts to cut each edge into").at_least(1);
      p.add("discrete_fields", discrete_fields,
            "Nodal fields of classes or numbers, which a new node copies from the nearest old one")
          .defaults_to_json("[]");
      p.add("keep_coarse", keep_coarse,
            "Record where each node lies in the old mesh, for an integrator that works on both")
          .defaults_to_json("false");
    }
  };

  RefineStage(const Options& options, const Context& context) : options_(options), log_(context.log) {
    if (options.h.has_value() == options.divisions.has_value())
      throw InputError("give either h or divisions.");
  }

  Takes takes() const override { return Takes::any_mesh; }

  void apply(MeshData& mesh) override {
    std::vector<std::string> discrete = options_.discrete_fields;
    for (const std::string& name : discrete) find_field(mesh.fields, name);
    if (mesh.grid) return refine_box(*mesh.grid);

    discrete.emplace_back(field_name::layer);
    auto [fine, ancestry] =
        options_.h ? refine_to(mesh, *options_.h, discrete) : refine(mesh, *options_.divisions, discrete);
    if (fine.nodes.size() == mesh.nodes.size())
      return log_.note("the mesh is fine enough, and was not refined");
    log_.note(fmt::format("refined {} nodes into {}", mesh.nodes.size(), fine.nodes.size()));
    mesh = std::move(fine);
    // An earlier record means nothing once it has been interpolated.
    mesh.fields.erase(field_name::coarse_nodes);
    if (options_.keep_coarse) mesh.fields[field_name::coarse_nodes] = as_field(ancestry);
  }

 private:
  /// It stays a box that is only described, and its tetrahedra are those that cutting would give.
  void refine_box(Grid& grid) const {
    const double widest = *std::max_element(grid.spacing.begin(), grid.spacing.end());
    const double divisions = options_.h ? divisions_for(widest, *options_.h) : *options_.divisions;
    if (!Grid::can_number(divisions * Vec3(grid.cells[0], grid.cells[1], grid.cells[2])))
      throw InputError("the refined mesh would fit in no memory. Refine less, or check the units.");
    for (int axis = 0; axis < info(grid.shape).dimension; ++axis) {
      grid.cells[axis] *= static_cast<int>(divisions);
      grid.spacing[axis] /= divisions;
    }
  }

  Options options_;
  Log& log_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::RefineStage, "refine",
              "Cuts every edge into equal parts, keeping the shape, labels, fields and fibers.")
