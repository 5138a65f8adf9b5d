#include "tidy.hpp"

#include <map>
#include <numeric>
#include <set>

#include "mesh_file.hpp"

namespace tawara {
namespace {

std::vector<int> first_numbers(std::size_t size) {
  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace

void replace_nodes(MeshData& mesh, const std::vector<int>& replacement) {
  std::vector<int> kept;
  for (int k = 0; k < count(mesh.elements); ++k) {
    Element& element = mesh.elements[k];
    for (int& node : element) node = replacement[node];
    const auto& n = element.nodes;
    const bool is_collapsed =
        (element.shape == Shape::line && n[0] == n[1]) ||
        (element.shape == Shape::triangle && (n[0] == n[1] || n[1] == n[2] || n[2] == n[0]));
    if (!is_collapsed) kept.push_back(k);
  }
  for (Label& label : mesh.labels) {
    for (int& node : label.nodes) node = replacement[node];
  }
  mesh.keep_elements(kept);
  mesh.remove_unused_nodes();
}

void append_elements(MeshData& mesh, const std::vector<Element>& elements) {
  mesh.elements.insert(mesh.elements.end(), elements.begin(), elements.end());
  for (auto& [name, field] : mesh.fields) {
    if (field.on == Field::On::elements) field.values.resize(mesh.elements.size() * field.components);
  }
}

void merge_coincident_nodes(MeshData& mesh) {
  std::vector<std::pair<Vec3, int>> sorted(mesh.nodes.size());
  for (int node = 0; node < count(sorted); ++node) sorted[node] = {mesh.nodes[node], node};
  std::sort(sorted.begin(), sorted.end());
  std::vector<int> replacement = first_numbers(sorted.size());
  for (int k = 1; k < count(sorted); ++k) {
    if (sorted[k].first == sorted[k - 1].first)
      replacement[sorted[k].second] = replacement[sorted[k - 1].second];
  }
  replace_nodes(mesh, replacement);
}

void merge_overlapping_groups(MeshData& mesh, Log& log) {
  const int dimension = mesh.dimension();
  std::map<int, int> sizes;
  for (const Element& element : mesh.elements) {
    if (element.dimension() == dimension) ++sizes[element.label];
  }
  std::vector<int> kept;
  std::map<int, std::set<int>> lost_nodes;
  for (int k = 0; k < count(mesh.elements); ++k) {
    const Element* element = &mesh.elements[k];
    const Element* before = kept.empty() ? nullptr : &mesh.elements[kept.back()];
    if (element->dimension() != dimension || before == nullptr || before->shape != element->shape ||
        before->nodes != element->nodes) {
      kept.push_back(k);
      continue;
    }
    if (sizes[element->label] < sizes[before->label]) {
      kept.back() = k;
      std::swap(element, before);
    }
    if (element->label != before->label) lost_nodes[element->label].insert(element->begin(), element->end());
  }
  for (const auto& [number, nodes] : lost_nodes) {
    Label& label = label_entry(mesh, dimension, number);
    label.nodes.assign(nodes.begin(), nodes.end());
    log.warn(fmt::format(
        "physical group {} overlaps another. An element has one label, so this group keeps all its nodes but "
        "not the elements that they share.",
        label.name.empty() ? std::to_string(number) : shown(label.name)));
  }
  mesh.keep_elements(kept);
}

}  // namespace tawara
