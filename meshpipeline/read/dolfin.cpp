#include <algorithm>

#include "formats.hpp"
#include "xml_arrays.hpp"

namespace tawara {
namespace {

/// The children of a DOLFIN list, which must be as many as it says and in order.
std::vector<pugi::xml_node> dolfin_items(const XmlFile& file, pugi::xml_node list) {
  std::vector<pugi::xml_node> items;
  for (const pugi::xml_node item : list.children()) {
    if (file.count(item, "index") != count(items)) {
      file.scanner().fail_at(XmlFile::place(item), "expected the index {}.", items.size());
    }
    items.push_back(item);
  }
  if (const int size = file.count(list, "size"); size != count(items)) {
    file.scanner().fail_at(XmlFile::place(list), "{} items are announced, but {} follow.", size,
                           items.size());
  }
  return items;
}

}  // namespace

MeshFile read_dolfin(const XmlFile& file) {
  const auto below = [&](pugi::xml_node node, const char* attribute, int limit) {
    const int value = file.count(node, attribute);
    if (value >= limit)
      file.scanner().fail_at(XmlFile::place(node), "{} is {}, not below {}.", attribute, value, limit);
    return value;
  };
  constexpr std::array simplices{Shape::point, Shape::line, Shape::triangle, Shape::tetrahedron};
  const pugi::xml_node root = file.child(file.root(), "mesh");
  const std::string type = root.attribute("celltype").value();
  const int dimension = type == "interval" ? 1 : type == "triangle" ? 2 : 3;
  if (dimension == 3 && type != "tetrahedron") {
    file.scanner().fail_at(XmlFile::place(root), "the cell type {} is not known.", shown(type));
  }
  MeshFile mesh;
  for (const pugi::xml_node vertex : dolfin_items(file, file.child(root, "vertices"))) {
    mesh.nodes.emplace_back(file.number(vertex, "x"), file.number(vertex, "y", 0),
                            file.number(vertex, "z", 0));
  }
  for (const pugi::xml_node cell : dolfin_items(file, file.child(root, "cells"))) {
    Element& element = mesh.elements.emplace_back(Element{simplices[dimension], {}, 0});
    for (int a = 0; a <= dimension; ++a)
      element.nodes[a] = below(cell, std::array{"v0", "v1", "v2", "v3"}[a], count(mesh.nodes));
  }
  const int cells = count(mesh.elements);
  for (const pugi::xml_node collection : root.child("domains").children("mesh_value_collection")) {
    const int marked = file.count(collection, "dim");
    for (const pugi::xml_node value : collection.children("value")) {
      Element& cell = mesh.elements[below(value, "cell_index", cells)];
      if (marked == dimension) cell.label = file.count(value, "value");
      if (marked != dimension - 1 || marked == 0) continue;
      // A side has the number of the corner opposite, among the corners in rising order.
      Element side{simplices[marked], cell.nodes, file.count(value, "value")};
      const auto first = side.nodes.begin();
      std::stable_sort(first, first + dimension + 1);
      std::swap(first[below(value, "local_entity", dimension + 1)], first[dimension]);
      if (side.label != 0) mesh.elements.push_back(side);
    }
  }
  return mesh;
}

}  // namespace tawara
