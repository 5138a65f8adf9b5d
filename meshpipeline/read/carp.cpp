#include "tawara/mesh/file_conventions.hpp"

#include "formats.hpp"
#include "tidy.hpp"

namespace tawara {
namespace {

int read_count(Scanner& in, const char* items, std::size_t least_bytes_each) {
  in.allow_comments();
  in.start_row("a count");
  const int size = in.count(items, least_bytes_each);
  in.end_row();
  return size;
}

/// Files differ in which way round the far face of a prism or hexahedron runs. Takes the way with no twist.
Element untwisted(const Element& element, const std::vector<Vec3>& nodes) {
  if (element.shape != Shape::prism && element.shape != Shape::hexahedron) return element;
  const auto normal = [&](const int* face) {
    const int last = element.size() / 2 - 1;
    return cross(nodes[face[2]] - nodes[face[0]], nodes[face[last]] - nodes[face[1]]);
  };
  const bool is_twisted = dot(normal(element.begin()), normal(element.begin() + element.size() / 2)) < 0;
  return is_twisted ? mesh_file::swap_carp_order(element) : element;
}

Element read_element(Scanner& in, const MeshData& mesh) {
  in.start_row("an element");
  const std::string_view code = in.word("an element");
  const auto& shapes = mesh_file::shape_codes;
  const auto* known = std::find_if(shapes.begin() + 1, shapes.end(),
                                   [&](const auto& codes) { return same_letters(code, codes.carp); });
  if (known == shapes.end()) in.fail("expected Ln, Tr, Qd, Tt, Py, Pr or Hx, but found {}.", shown(code));
  Element element{known->shape, {}, 0};
  for (int& node : element) node = in.node(count(mesh.nodes), 0);
  if (in.has_word()) element.label = in.integer("a whole number as the tag");
  in.end_row();
  return untwisted(element, mesh.nodes);
}

/// Reads what `write` keeps beside a mesh because openCARP's own files have no place for it.
void read_index(MeshFile& mesh, const std::filesystem::path& file, Sources& sources) {
  Scanner in = sources.open(file);
  in.allow_comments();
  in.expect("tawara_mesh");
  if (in.integer("a version") > mesh_file::format_version) in.fail("a later release wrote this file.");
  const auto text = [&](const char* what) { return mesh_file::from_word(in.word(what)); };
  const auto listed_file = [&] {
    return file.parent_path() / std::filesystem::path(text("a file")).filename();
  };
  while (in.has_word()) {
    if (in.accept("unit_mm")) {
      mesh.stated_unit = in.coordinate();
      if (*mesh.stated_unit <= 0) in.fail("the unit must be positive.");
    } else if (const bool is_nodal = in.accept("node_field"); is_nodal || in.accept("element_field")) {
      const std::string name = text("a name");
      add_table(mesh, listed_file(), sources, name, is_nodal ? Field::On::nodes : Field::On::elements);
    } else {
      in.expect("label");
      const int dimension = in.dimension();
      const int number = in.integer("a label");
      if (in.accept("name")) mesh.name_label(dimension, number, text("a name"));
      if (in.accept("surface")) {
        std::vector<Element> surface = read_carp_surface(sources.open(listed_file()), mesh);
        for (Element& element : surface) element.label = number;
        append_elements(mesh, surface);
      }
      if (in.accept("nodes")) {
        label_entry(mesh, dimension, number).nodes =
            read_carp_vertices(sources.open(listed_file()), count(mesh.nodes));
      }
    }
  }
}

}  // namespace

MeshFile read_carp(const std::filesystem::path& file, Sources& sources) {
  MeshFile mesh;
  Scanner in = sources.open(needed_beside(file, ".pts"));
  mesh.nodes.resize(read_count(in, "nodes", 6));
  for (Vec3& node : mesh.nodes) {
    in.start_row("a node");
    node = in.point();
    in.end_row();
  }
  in.expect_end(count(mesh.nodes));

  in = sources.open(needed_beside(file, ".elem"));
  mesh.elements.resize(read_count(in, "elements", 7));
  for (Element& element : mesh.elements) element = read_element(in, mesh);
  in.expect_end(count(mesh.elements));

  if (const auto fibers = beside(file, ".lon")) add_table(mesh, *fibers, sources, {});
  if (const auto index = beside(file, mesh_file::index_extension)) read_index(mesh, *index, sources);
  return mesh;
}

std::vector<Element> read_carp_surface(Scanner in, const MeshData& mesh) {
  in.allow_comments();
  std::vector<Element> elements;
  // A file may hold several surfaces, each with its count and perhaps a name.
  do {
    in.start_row("a count");
    int left = in.count("elements", 7);
    for (in.skip_rest_of_row(); left > 0; --left) elements.push_back(read_element(in, mesh));
  } while (in.has_word());
  return elements;
}

std::vector<int> read_carp_vertices(Scanner in, int node_count) {
  std::vector<int> nodes(read_count(in, "nodes", 2));
  if (!in.accept("intra")) in.accept("extra");
  for (int& node : nodes) node = in.node(node_count, 0);
  in.expect_end(count(nodes));
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace tawara
