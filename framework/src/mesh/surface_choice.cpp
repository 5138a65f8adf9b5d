#include "tawara/mesh/surface_choice.hpp"

#include <fmt/core.h>

#include "tawara/mesh/boundary.hpp"
#include "tawara/mesh/stored_mesh.hpp"
#include "tawara/plugin/registry.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

using Faces = std::vector<Element>;

/// The faces of a surface, or of a solid's boundary, that have only chosen nodes.
Faces faces_among(const MeshData& mesh, const Selection& nodes) {
  Faces faces;
  const auto consider = [&](const Element& face) {
    if (std::all_of(face.begin(), face.end(), [&](int node) { return nodes[node]; })) faces.push_back(face);
  };
  if (mesh.dimension() == 3) {
    for (const BoundarySide& found : boundary_of(mesh)) consider(found.side);
  } else {
    std::for_each(mesh.elements.begin(), mesh.elements.end(), consider);
  }
  return faces;
}

Faces labeled_faces(const char* key, const LabelName& name, const MeshData& mesh) {
  MeshData flat;
  const auto is_flat = [](const Label& label) { return label.dimension < 3 || !label.nodes.empty(); };
  std::copy_if(mesh.labels.begin(), mesh.labels.end(), std::back_inserter(flat.labels), is_flat);
  for (const Element& element : mesh.elements) {
    if (element.dimension() == 2) flat.elements.push_back(element);
  }
  flat.list_labels();

  Faces faces;
  Selection listed(mesh.nodes.size());
  try {
    for (const Label* label : find_labels(flat.labels, name)) {
      for (const int node : label->nodes) listed[node] = true;
      for (const Element& face : flat.elements) {
        if (label->dimension == 2 && face.label == label->number) faces.push_back(face);
      }
    }
  } catch (const InputError& error) {
    throw InputError(key,
                     fmt::format("{}\nGive this key the surface's label or file. For unlabeled ventricles, "
                                 "put the stage \"ventricular_surfaces\" first.",
                                 error.what()));
  }
  return faces.empty() ? faces_among(mesh, listed) : faces;
}

Surface surface_from(const char* key, const SurfaceSource& source, const MeshData& mesh,
                     const MeshStage::Context& context) {
  if (source.reader) {
    const MeshData file = build_mesh({*source.reader}, context);
    return source.reader->place().blame([&] { return require_surface(file); });
  }
  if (mesh.empty())
    throw InputError(key, R"(no stage before this one has made a mesh, so give {"file": ...}.)");
  MeshData faces;
  faces.nodes = mesh.nodes;
  faces.elements = source.where ? faces_among(mesh, select_nodes(source.where, *make_whole_mesh(mesh)))
                                : labeled_faces(key, source.label, mesh);
  return surface_of(faces);
}

}  // namespace

void Codec<SurfaceSource>::read(const Input& input, const Declaration& rules, SurfaceSource& source) {
  if (!input.is_object()) return Codec<LabelName>::read(input, rules, source.label);
  if (!input["type"].is_given() && input["file"].is_given())
    input.fill(R"({"include": "mesh/surface_file"})");
  const std::vector<std::string> stages = input.registry().types(MeshStage::kind);
  const std::vector<std::string> selectors = input.registry().types(Selector::kind);
  const std::string type = input["type"].is_text() ? lowercase(input["type"].text()) : "";
  const auto is_among = [&](const auto& types) { return std::count(types.begin(), types.end(), type) > 0; };
  if (is_among(stages) && !is_among(selectors)) {
    source.reader.emplace(input);
  } else {
    source.where.emplace(input);
  }
}

Surface chosen_surface(const char* key, const std::vector<SurfaceSource>& sources, const MeshData& mesh,
                       const MeshStage::Context& context) {
  MeshData joined;
  for (const SurfaceSource& source : sources) {
    const Surface piece = surface_from(key, source, mesh, context);
    if (piece.empty()) throw InputError(key, "this takes in no whole face of the mesh's surface.");
    append(piece, joined);
  }
  const Surface whole = surface_of(sources.empty() ? mesh : joined);
  if (!(whole.area() > 0)) throw InputError(key, "there is no surface to grow on.");
  Surface part = whole.subset(parts_of(whole)[0]);
  if (const double share = part.area() / whole.area(); share < 0.98) {
    context.log.warn(fmt::format(
        "{} is in several parts. Only the largest is used, with {:.0f}% of the area.", key, 100 * share));
  }
  return part;
}

Spot chosen_spot(const char* key, const Vec3& point, const SurfaceWalker& surface) {
  const Bounds bounds = bounds_of(surface.surface().nodes);
  if (bounds.contains(point, bounds.diagonal() / 4)) return surface.nearest(point);
  throw InputError(
      key, fmt::format("{} is far from its surface, which spans {}.", to_string(point), to_string(bounds)));
}

}  // namespace tawara
