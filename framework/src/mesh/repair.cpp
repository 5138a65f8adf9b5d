#include "tawara/mesh/repair.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "tawara/fem/element_geometry.hpp"
#include "tawara/support/error.hpp"

namespace tawara {
namespace {

void keep_only_tissue(MeshData& mesh, int dimension) {
  mesh.list_labels();
  std::map<std::pair<int, int>, Label*> entries;
  for (Label& label : mesh.labels) entries.insert({{label.dimension, label.number}, &label});
  std::vector<int> tissue;
  for (int index = 0; index < count(mesh.elements); ++index) {
    const Element& element = mesh.elements[index];
    if (element.dimension() == dimension) {
      tissue.push_back(index);
    } else {
      std::vector<int>& nodes = entries.at({element.dimension(), element.label})->nodes;
      nodes.insert(nodes.end(), element.begin(), element.end());
    }
  }
  for (Label& label : mesh.labels) {
    std::sort(label.nodes.begin(), label.nodes.end());
    label.nodes.erase(std::unique(label.nodes.begin(), label.nodes.end()), label.nodes.end());
  }
  if (tissue.size() < mesh.elements.size()) mesh.keep_elements(tissue);
}

}  // namespace

void refuse_flat_elements(const MeshData& mesh) {
  const int dimension = mesh.dimension();
  // Far below any sliver that a mesher leaves, and far above rounding.
  constexpr double flatness = 1e-10;
  for (int index = 0; index < count(mesh.elements); ++index) {
    const Element& element = mesh.elements[index];
    if (dimension == 0 || element.dimension() != dimension) continue;
    const Corners corners = corners_of(element, mesh.nodes);
    double size = 0;
    for (int a = 1; a < element.size(); ++a) size = std::max(size, norm(corners[a] - corners[0]));
    if (std::abs(signed_measure(element.shape, corners)) > flatness * std::pow(size, dimension)) continue;
    throw InputError(
        fmt::format("element {} (counting from 0), a {} at {}, is flat. Remove it or mesh again.", index,
                    info(element.shape).name, to_string(corners[0])));
  }
}

int orient_solids(MeshData& mesh) {
  int inverted = 0;
  for (Element& element : mesh.elements) {
    if (element.dimension() < 3 || signed_measure(element.shape, corners_of(element, mesh.nodes)) >= 0)
      continue;
    element = mirrored(element);
    ++inverted;
  }
  return inverted;
}

void prepare_for_simulation(MeshData& mesh, Log& log) {
  if (mesh.grid) return;
  refuse_flat_elements(mesh);
  keep_only_tissue(mesh, mesh.dimension());
  if (const int inverted = orient_solids(mesh); inverted > 0) {
    log.note(fmt::format("turned {} inverted elements the right way out", inverted));
  }
  if (const int unused = mesh.remove_unused_nodes(); unused > 0) {
    log.note(fmt::format("left out {} nodes that belong to no tissue element", unused));
  }
}

}  // namespace tawara
