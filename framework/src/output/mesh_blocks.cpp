#include "tawara/output/mesh_blocks.hpp"

#include <algorithm>
#include <utility>

namespace tawara {
namespace {

std::vector<GlobalId> element_ids(const Mesh& mesh, const std::vector<int>& elements) {
  std::vector<GlobalId> ids;
  ids.reserve(elements.size());
  for (const int index : elements) ids.push_back(mesh.element_id(index));
  return ids;
}

/// Calls `visit(corner, node)` for each corner in VTK's order, whose prism is the mirror image of ours.
template <class Visit>
void each_vtk_corner(const Element& element, const Visit& visit) {
  const ShapeInfo& shape = info(element.shape);
  for (int corner = 0, corners = shape.corners; corner < corners; ++corner)
    visit(corner, element.nodes[element.shape == Shape::prism ? shape.mirror[corner] : corner]);
}

std::vector<GlobalId> held_node_ids(const Mesh& mesh) {
  std::vector<GlobalId> ids(mesh.node_count());
  for (int node = 0; node < count(ids); ++node) ids[node] = mesh.node_id(node);
  return ids;
}

}  // namespace

MeshBlocks::OwnedElements::OwnedElements(const Mesh& mesh) {
  const int held = mesh.element_count();
  indices.reserve(held);
  shapes.reserve(held);
  labels.reserve(held);
  for (int index = 0; index < held; ++index) {
    const Element element = mesh.element(index);
    if (!mesh.owns(element)) continue;
    indices.push_back(index);
    shapes.push_back(element.shape);
    labels.push_back(element.label);
  }
}

MeshBlocks::MeshBlocks(const Mesh& mesh)
    : mesh_(mesh),
      owned_(mesh),
      nodes_(mesh.comm(), mesh.owned_node_ids(), mesh.facts().nodes),
      elements_(mesh.comm(), element_ids(mesh, owned_.indices), mesh.facts().elements) {}

std::vector<Vec3> MeshBlocks::positions() const {
  std::vector<Vec3> owned(mesh_.owned_node_count());
  for (int node = 0; node < count(owned); ++node) owned[node] = mesh_.position(node);
  return nodes_.to_block(std::move(owned));
}

std::vector<GlobalId> MeshBlocks::connectivity() const {
  const std::vector<GlobalId> node_ids = held_node_ids(mesh_);
  const std::vector<Shape> block_shapes = shapes();
  std::size_t length = 0;
  int widest = 0;
  for (const Shape shape : block_shapes) {
    const int corners = info(shape).corners;
    length += corners;
    widest = std::max(widest, corners);
  }
  std::vector<GlobalId> all;
  all.reserve(length);
  if (mesh_.comm().size() == 1) {
    for (const int index : owned_.indices)
      each_vtk_corner(mesh_.element(index), [&](int /*corner*/, int node) { all.push_back(node_ids[node]); });
    return all;
  }

  widest = static_cast<int>(mesh_.comm().max(widest));
  const int owned = count(owned_.indices);
  std::vector<std::vector<int>> nodes_at(widest, std::vector<int>(owned));
  for (int k = 0; k < owned; ++k)
    each_vtk_corner(mesh_.element(owned_.indices[k]),
                    [&](int corner, int node) { nodes_at[corner][k] = node; });

  // One corner at a time, to keep the messages small.
  all.resize(length);
  for (int corner = 0; corner < widest; ++corner) {
    std::vector<GlobalId> ids;
    ids.reserve(owned);
    for (const int node : std::exchange(nodes_at[corner], {})) ids.push_back(node_ids[node]);
    ids = elements_.to_block(std::move(ids));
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
