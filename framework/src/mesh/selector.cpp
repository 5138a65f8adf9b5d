#include "tawara/mesh/selector.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/mesh/derived_mesh.hpp"
#include "tawara/plugin/features.hpp"

namespace tawara {
namespace {

Selection items_that(int size, const std::function<bool(int)>& test) {
  Selection selection(size);
  for (int item = 0; item < size; ++item) selection[item] = test(item);
  return selection;
}

}  // namespace

Selection select_nodes(const Where& where, const Mesh& mesh) {
  if (!where) return Selection(mesh.owned_node_count(), true);
  if (const DerivedMesh* part = mesh.as_derived())
    return part->nodes_among(select_nodes(where, part->whole()));
  return where->make({mesh})->nodes();
}

Selection select_elements(const Where& where, const Mesh& mesh) {
  if (!where) return Selection(mesh.element_count(), true);
  if (const DerivedMesh* part = mesh.as_derived())
    return part->elements_among(select_elements(where, part->whole()));
  return where->make({mesh})->elements();
}

void require_match(const Selection& selection, const Where& where, const Mesh& mesh) {
  if (mesh.as_derived() != nullptr) return;
  if (!where || mesh.comm().any(std::find(selection.begin(), selection.end(), true) != selection.end()))
    return;
  const std::vector<std::string> offers = where->traits().offers;
  if (std::count(offers.begin(), offers.end(), feature::empty_selection) > 0) return;
  where->place().refuse(fmt::format("selects nothing. The mesh spans {}, and its mean edge is {:.3g} mm.",
                                    to_string(mesh.facts().bounds), mesh.facts().mean_edge));
}

Selection nodes_that(const Mesh& mesh, const std::function<bool(int)>& test) {
  return items_that(mesh.owned_node_count(), test);
}

Selection elements_that(const Mesh& mesh, const std::function<bool(int)>& test) {
  return items_that(mesh.element_count(), test);
}

Selection nodes_of(const Mesh& mesh, const Selection& elements) {
  Selection nodes(mesh.node_count());
  for (int element = 0; element < count(elements); ++element) {
    if (!elements[element]) continue;
    for (const int node : mesh.element(element)) nodes[node] = true;
  }
  nodes.resize(mesh.owned_node_count());
  return nodes;
}

Selection RegionSelector::nodes() const {
  const double slack = mesh_.facts().slack();
  return nodes_that(mesh_, [&](int node) { return contains(mesh_.position(node), slack); });
}

Selection RegionSelector::elements() const {
  const double slack = mesh_.facts().slack();
  return elements_that(mesh_,
                       [&](int element) { return contains(mesh_.center(mesh_.element(element)), slack); });
}

}  // namespace tawara
