#include "tawara/mesh/file_conventions.hpp"
#include "tawara/mesh/labels.hpp"
#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"

#include "attach.hpp"
#include "formats.hpp"
#include "meaning.hpp"
#include "network.hpp"
#include "size_doubt.hpp"
#include "tidy.hpp"

namespace tawara {
namespace {

/// Runs work whose faults are those of one key.
template <class Work>
void for_key(const char* key, const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(key, error.what());
  }
}

class ReadStage : public MeshStage {
 public:
  struct Options {
    std::filesystem::path file;
    std::optional<double> unit;
    std::optional<std::vector<std::string>> labels;
    std::optional<std::string> fiber;
    std::optional<std::string> sheet;
    std::vector<std::filesystem::path> field_files;
    Named<std::filesystem::path> surfaces;
    std::vector<std::filesystem::path> labeled_surfaces;
    Named<int> region_names;
    Named<int> surface_names;
    std::optional<bool> merge_nodes;
    std::optional<double> bridge_gaps;
    bool check_size = true;

    void declare(Parameters& p) {
      p.add("file", file, "The mesh: .msh, .vtk, .vtu, .vtp, .pts, .node, .mesh, .xml, .stl, .ply or .obj");
      p.choice("unit", unit, mesh_file::units,
               "Of the file's coordinates; if left out, the one it states, or mm")
          .optional();
      p.add("labels", labels, "The fields that hold labels; those with a usual name if left out");
      p.add("fiber", fiber, "The field that holds fibers; one with a usual name if left out");
      p.add("sheet", sheet, "The field that holds sheet directions; one with a usual name if left out");
      p.add("field_files", field_files, "Files of fibers or other fields on the same mesh").optional();
      p.add("surfaces", surfaces, "Labels to add, by name, each from a file of a surface or of nodes")
          .optional();
      p.add("labeled_surfaces", labeled_surfaces, "Files of surfaces that bring their own labels").optional();
      p.add("region_names", region_names, "Names for the tissue's label numbers").optional();
      p.add("surface_names", surface_names, "Names for the label numbers of surfaces, lines and nodes")
          .optional();
      p.add("merge_nodes", merge_nodes, "Join nodes at the same position; if left out, only in a network");
      p.add("bridge_gaps", bridge_gaps, "Join the parts of a network across gaps up to this wide")
          .unit("mm")
          .at_least(0);
      p.add("check_size", check_size, "Warn if the size suggests another unit").defaults_to(true);
    }
  };

  ReadStage(Options options, const Context& context) : options_(std::move(options)), context_(context) {}

  Takes takes() const override { return Takes::nothing; }

  void apply(MeshData& result) override {
    Log& log = context_.log;
    Sources sources{log, {}};
    MeshFile mesh;
    for_key("file", [&] { mesh = read_mesh_file(options_.file, sources); });
    if (mesh.elements.empty()) {
      throw InputError("file", fmt::format("{} has {} nodes but no elements. Is it cut short?",
                                           options_.file.string(), mesh.nodes.size()));
    }
    if (mesh.has_midside_nodes) log.note("kept only the corners of elements of higher order");
    for (const auto& file : options_.field_files)
      for_key("field_files", [&] { attach_fields(mesh, file, sources); });
    for_key("labels", [&] { take_labels(mesh, options_.labels, log); });
    for_key(options_.fiber ? "fiber" : "file",
            [&] { take_directions(mesh, field_name::fiber, options_.fiber, log); });
    for_key(options_.sheet ? "sheet" : "file",
            [&] { take_directions(mesh, field_name::sheet, options_.sheet, log); });
    for (const auto& file : options_.labeled_surfaces) {
      for_key("labeled_surfaces", [&] { attach_surface(mesh, file, std::nullopt, sources); });
    }
    for (const auto& entry : options_.surfaces) {
      for_key("surfaces", [&] { attach_surface(mesh, entry.second, entry.first, sources); });
    }
    for_key("region_names", [&] { name_labels(mesh, options_.region_names, true); });
    for_key("surface_names", [&] { name_labels(mesh, options_.surface_names, false); });
    convert_to_mm(mesh);
    repair(mesh);
    context_.inputs->insert(context_.inputs->end(), sources.opened.begin(), sources.opened.end());
    result = std::move(mesh);
  }

 private:
  static void name_labels(MeshData& mesh, const Named<int>& names, bool of_tissue) {
    if (names.empty()) return;
    mesh.list_labels();
    const int dimension = mesh.dimension();
    std::vector<Label> candidates;
    for (const Label& label : mesh.labels) {
      const bool is_surface = label.dimension < dimension || dimension == 2;
      if (of_tissue ? label.dimension == dimension : is_surface)
        candidates.push_back({label.dimension, label.number, {}, {}});
    }
    for (const auto& [name, number] : names) {
      label_entry(mesh, find_labels(candidates, {std::to_string(number)})[0]->dimension, number).name = name;
    }
  }

  void repair(MeshData& mesh) const {
    if (mesh.dimension() == 1) {
      return repair_network(mesh, {options_.merge_nodes.value_or(true), options_.bridge_gaps.value_or(0)},
                            context_.log, context_.summary);
    }
    if (options_.bridge_gaps)
      throw InputError("bridge_gaps", "is for a network, and this mesh is not of lines.");
    if (options_.merge_nodes.value_or(false)) merge_coincident_nodes(mesh);
  }

  void convert_to_mm(MeshFile& mesh) const {
    const double unit = options_.unit.value_or(mesh.stated_unit.value_or(1));
    for (Vec3& node : mesh.nodes) {
      node = unit * node;
      // Volumes are cubes of lengths, and must not overflow.
      if (!(norm(node) < 1e30)) {
        throw InputError("file", fmt::format("{} has a node at {} mm. Is it damaged?", options_.file.string(),
                                             to_string(node)));
      }
    }
    if (mesh.stated_unit && unit != *mesh.stated_unit) {
      context_.log.warn(fmt::format("{} was written in units of {:g} mm, but is read in units of {:g} mm.",
                                    options_.file.string(), *mesh.stated_unit, unit));
    }
    if (!options_.check_size || unit == mesh.stated_unit) return;
    if (const auto doubt = doubt_about_size(mesh, unit)) {
      context_.log.warn(fmt::format("{}: {}", options_.file.string(), *doubt));
    }
  }

  Options options_;
  Context context_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::ReadStage, "read", "Reads a mesh with its labels, fields and fibers from a file.")
