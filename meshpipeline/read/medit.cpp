#include <cctype>

#include "tawara/mesh/file_conventions.hpp"

#include "formats.hpp"

namespace tawara {
namespace {

void read_vertices(MeshFile& mesh, Scanner& in, int dimension) {
  if (!mesh.nodes.empty()) in.fail("Vertices must come once.");
  mesh.nodes.resize(in.count("vertices", 6));
  Field marker;
  for (Vec3& node : mesh.nodes) {
    node = in.point(dimension);
    marker.values.push_back(in.integer("a vertex's reference"));
  }
  const bool is_marked =
      std::any_of(marker.values.begin(), marker.values.end(), [](double x) { return x != 0; });
  if (is_marked) mesh.add_field("node_marker", std::move(marker));
}

/// Reads a section of elements, if one comes next.
bool read_elements(MeshFile& mesh, Scanner& in) {
  constexpr std::array second_order_nodes{0, 3, 6, 9, 10, 27, 18, 14};
  for (const mesh_file::ShapeCodes& codes : mesh_file::shape_codes) {
    if (codes.medit == nullptr) continue;
    const std::string keyword = codes.medit;
    const bool is_linear = in.accept(keyword) || (codes.shape == Shape::prism && in.accept("Pentahedra")) ||
                           (codes.shape == Shape::hexahedron && in.accept("Hexaedra"));
    if (!is_linear && !in.accept(keyword + "P2") && !in.accept(keyword + "Q2")) continue;
    mesh.has_midside_nodes = mesh.has_midside_nodes || !is_linear;
    Element element{codes.shape, {}, 0};
    const int nodes = is_linear ? element.size() : second_order_nodes[static_cast<int>(codes.shape)];
    for (int left = in.count("elements", 2 * nodes + 2); left > 0; --left) {
      for (int& node : element) node = in.node(count(mesh.nodes), 1);
      for (int midside = element.size(); midside < nodes; ++midside) in.node(count(mesh.nodes), 1);
      element.label = in.integer("an element's reference");
      mesh.elements.push_back(element);
    }
    return true;
  }
  return false;
}

void read_label_names(MeshFile& mesh, const Scanner& file) {
  const std::string_view text = file.bytes();
  for (std::size_t at = file.position();
       (at = text.find(mesh_file::medit_comment, at)) != std::string::npos;) {
    Scanner in = file.part(at += mesh_file::medit_comment.size(), text.size());
    if (in.integer("a version") > mesh_file::format_version) in.fail("a later release wrote this file.");
    const int dimension = in.dimension();
    const int number = in.integer("a label");
    mesh.name_label(dimension, number, mesh_file::from_word(in.word("a name")));
  }
}

}  // namespace

MeshFile read_medit(Scanner in, Log& log) {
  in.allow_comments();
  in.expect("MeshVersionFormatted");
  in.integer("the version");
  const auto is_at_keyword = [&] {
    return std::isalpha(static_cast<unsigned char>(in.bytes()[in.position()])) != 0;
  };
  MeshFile mesh;
  for (int dimension = 3; !in.accept("End");) {
    if (!in.has_word()) {
      log.warn(fmt::format("{} does not close with End. Is it cut short?", in.name()));
      break;
    }
    if (in.accept("Dimension")) {
      dimension = in.integer("the dimension");
      if (dimension < 2 || dimension > 3) in.fail("the dimension cannot be {}.", dimension);
    } else if (in.accept("Vertices")) {
      read_vertices(mesh, in, dimension);
    } else if (!read_elements(mesh, in)) {
      if (!is_at_keyword())
        in.fail("expected a keyword, but found {}. Is the count before it wrong?", shown(in.word("")));
      in.word("");
      while (in.has_word() && !is_at_keyword()) in.word("");
      if (!in.has_word()) in.word("End");
    }
  }
  read_label_names(mesh, in);
  return mesh;
}

}  // namespace tawara
