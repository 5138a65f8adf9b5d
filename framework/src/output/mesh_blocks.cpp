#include "tawara/output/mesh_blocks.hpp"

#include <algorithm>

namespace tawara {
namespace {

std::vector<int> list_owned_elements(const Mesh& mesh) {
  std::vector<int> owned;
  for (int index = 0; index < mesh.element_count(); ++index) {
    if (mesh.owns(mesh.element(index))) owned.push_back(index);
  }
  return owned;
}

std::vector<GlobalId> element_ids(const Mesh& mesh, const std::vector<int>& elements) {
  std::vector<GlobalId> ids;
  ids.reserve(elements.size());
  for (const int index : elements) ids.push_back(mesh.element_id(index));
  return ids;
}

/// VTK's prism is the mirror image of ours.
int vtk_corner(const Element& element, int corner) {
  return element.nodes[element.shape == Shape::prism ? info(element.shape).mirror[corner] : corner];
}

/// With no messages to send, one pass does.
std::vector<GlobalId> whole_connectivity(const Mesh& mesh) {
  const std::vector<GlobalId> ids = mesh.owned_node_ids();
  std::vector<GlobalId> all;
  if (mesh.element_count() > 0)
    all.reserve(static_cast<std::size_t>(mesh.element_count()) * mesh.element(0).size());
  for (int index = 0; index < mesh.element_count(); ++index) {
    const Element element = mesh.element(index);
    for (int corner = 0; corner < element.size(); ++corner) all.push_back(ids[vtk_corner(element, corner)]);
  }
  return all;
}

}  // namespace

MeshBlocks::MeshBlocks(const Mesh& mesh)
    : mesh_(mesh),
      owned_elements_(list_owned_elements(mesh)),
      nodes_(mesh.comm(), mesh.owned_node_ids(), mesh.facts().nodes),
      elements_(mesh.comm(), element_ids(mesh, owned_elements_), mesh.facts().elements) {}

template <class Value>
auto MeshBlocks::element_block(const Value& value) const {
  std::vector<decltype(value(Element()))> values;
  values.reserve(owned_elements_.size());
  for (const int index : owned_elements_) values.push_back(value(mesh_.element(index)));
  return elements_.to_block(std::move(values));
}

std::vector<Vec3> MeshBlocks::positions() const {
  std::vector<Vec3> owned(mesh_.owned_node_count());
  for (int node = 0; node < count(owned); ++node) owned[node] = mesh_.position(node);
  return nodes_.to_block(std::move(owned));
}

std::vector<Shape> MeshBlocks::shapes() const {
  return element_block([](const Element& element) { return element.shape; });
}

std::vector<int> MeshBlocks::labels() const {
  return element_block([](const Element& element) { return element.label; });
}

std::vector<GlobalId> MeshBlocks::connectivity() const {
  if (mesh_.comm().size() == 1) return whole_connectivity(mesh_);
  const std::vector<Shape> block_shapes = shapes();
  std::size_t length = 0;
  int widest = 0;
  for (const Shape shape : block_shapes) {
    length += info(shape).corners;
    widest = std::max(widest, info(shape).corners);
  }
  widest = static_cast<int>(mesh_.comm().max(widest));

  // One corner at a time, to keep the messages small.
  std::vector<GlobalId> all(length);
  for (int corner = 0; corner < widest; ++corner) {
    const std::vector<GlobalId> ids = element_block([&](const Element& element) {
      return corner < element.size() ? mesh_.node_id(vtk_corner(element, corner)) : GlobalId{0};
    });
    std::size_t start = 0;
    for (int element = 0; element < count(ids); ++element) {
      const int corners = info(block_shapes[element]).corners;
      if (corner < corners) all[start + corner] = ids[element];
      start += corners;
    }
  }
  return all;
}

}  // namespace tawara
