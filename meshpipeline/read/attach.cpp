#include "attach.hpp"

#include <numeric>

#include <nanoflann.hpp>

#include "tawara/support/error.hpp"

#include "formats.hpp"
#include "meaning.hpp"
#include "tidy.hpp"

namespace tawara {
namespace {

struct Cloud {
  const std::vector<Vec3>& nodes;
  std::vector<int> used;

  std::size_t kdtree_get_point_count() const { return used.size(); }
  double kdtree_get_pt(std::size_t item, std::size_t axis) const { return nodes[used[item]][axis]; }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

/// All of them if there are no elements.
std::vector<int> used_nodes(const MeshData& mesh) {
  std::vector<bool> is_used(mesh.nodes.size(), mesh.elements.empty());
  for (const Element& element : mesh.elements) {
    for (const int node : element) is_used[node] = true;
  }
  std::vector<int> used;
  for (int node = 0; node < count(is_used); ++node) {
    if (is_used[node]) used.push_back(node);
  }
  return used;
}

/// Finds a mesh's node at a position that another file gives, perhaps with fewer digits.
class NodeFinder {
 public:
  explicit NodeFinder(const MeshData& mesh) : cloud_{mesh.nodes, used_nodes(mesh)}, tree_(3, cloud_) {}

  /// The nearest node, if the next nearest is ten times as far.
  std::optional<int> find(const Vec3& point) const {
    std::array<std::uint32_t, 2> nearest{};
    std::array<double, 2> squares{};
    const std::size_t found = tree_.knnSearch(point.data(), 2, nearest.data(), squares.data());
    if (found == 0 || (found == 1 ? squares[0] > 0 : 100 * squares[0] > squares[1])) return std::nullopt;
    return cloud_.used[nearest[0]];
  }

 private:
  Cloud cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 3, std::uint32_t>
      tree_;
};

/// Reads a file as elements and labels on the mesh's own nodes.
MeshData read_on_nodes_of(const MeshData& mesh, const std::filesystem::path& file, bool needs_labels,
                          Sources& sources) {
  MeshData part;
  if (extension_of(file) == ".surf") {
    part.elements = read_carp_surface(sources.open(file), mesh);
    return part;
  }
  if (extension_of(file) == ".vtx") {
    part.labels.push_back({0, 0, {}, read_carp_vertices(sources.open(file), count(mesh.nodes))});
    return part;
  }
  part = read_mesh_file(file, sources);
  if (needs_labels) take_labels(part, std::nullopt, sources.log);
  if (!needs_labels) part.labels.clear();
  for (int node = 0; part.elements.empty() && !needs_labels && node < count(part.nodes); ++node) {
    label_entry(part, 0, 0).nodes.push_back(node);
  }
  const NodeFinder finder(mesh);
  const auto match = [&](int& node) {
    const std::optional<int> found = finder.find(part.nodes[node]);
    if (!found) {
      throw InputError(fmt::format(
          "{}: the mesh has no node at {}. A surface must lie on the mesh's nodes, in the same unit.",
          file.string(), to_string(part.nodes[node])));
    }
    node = *found;
  };
  for (Element& element : part.elements) std::for_each(element.begin(), element.end(), match);
  for (Label& label : part.labels) std::for_each(label.nodes.begin(), label.nodes.end(), match);
  return part;
}

/// For each node of the mesh, the other file's node at the same position.
std::vector<int> counterparts(const MeshData& mesh, const MeshData& other,
                              const std::filesystem::path& file) {
  std::vector<int> nodes(mesh.nodes.size());
  if (mesh.nodes == other.nodes) {
    std::iota(nodes.begin(), nodes.end(), 0);
    return nodes;
  }
  const NodeFinder finder(other);
  for (const int node : used_nodes(mesh)) {
    const std::optional<int> found = finder.find(mesh.nodes[node]);
    if (!found) {
      throw InputError(fmt::format("{} has no node at {}. It must have the mesh's nodes, in the same unit.",
                                   file.string(), to_string(mesh.nodes[node])));
    }
    nodes[node] = *found;
  }
  return nodes;
}

int unused_label(MeshData& mesh) {
  mesh.list_labels();
  int number = 1;
  const auto is_taken = [&](const Label& label) { return label.number == number; };
  while (std::any_of(mesh.labels.begin(), mesh.labels.end(), is_taken)) ++number;
  return number;
}

}  // namespace

void attach_surface(MeshData& mesh, const std::filesystem::path& file, const std::optional<std::string>& name,
                    Sources& sources) {
  MeshData part = read_on_nodes_of(mesh, file, !name, sources);
  if (part.elements.empty() && (part.labels.empty() || (name && part.labels[0].nodes.empty()))) {
    throw InputError(fmt::format("{} has no elements or nodes.", file.string()));
  }
  if (name) {
    const int number = unused_label(mesh);
    for (Element& element : part.elements) element.label = number;
    part.labels.resize(1);
    part.labels[0] = {part.dimension(), number, *name, part.labels[0].nodes};
  }
  part.list_labels();

  // Elements of the tissue's own dimension would conduct twice, so they give only their nodes.
  const int dimension = mesh.dimension();
  std::vector<Element> sides;
  for (const Element& element : part.elements) {
    if (element.dimension() < dimension) {
      sides.push_back(element);
    } else {
      std::vector<int>& nodes = label_entry(part, element.dimension(), element.label).nodes;
      nodes.insert(nodes.end(), element.begin(), element.end());
    }
  }
  append_elements(mesh, sides);
  for (const Label& label : part.labels) {
    Label& entry = label_entry(mesh, label.dimension < dimension ? label.dimension : 0, label.number);
    if (!label.name.empty()) entry.name = label.name;
    entry.nodes.insert(entry.nodes.end(), label.nodes.begin(), label.nodes.end());
    std::sort(entry.nodes.begin(), entry.nodes.end());
    entry.nodes.erase(std::unique(entry.nodes.begin(), entry.nodes.end()), entry.nodes.end());
  }
}

void attach_fields(MeshData& mesh, const std::filesystem::path& file, Sources& sources) {
  constexpr std::array tables{".lon", ".axi", ".ortho", ".dat", ".vec", ".txt"};
  if (std::count(tables.begin(), tables.end(), extension_of(file)) > 0) {
    return add_table(mesh, file, sources, stem_of(file));
  }
  if (extension_of(file) == ".csv" || extension_of(file) == ".adj") {
    throw InputError(fmt::format(
        "{} is no table that can be read. Save the values as a .dat file, with no header and a row for each "
        "node or element.",
        file.string()));
  }
  MeshFile other = read_mesh_file(file, sources);
  const std::vector<int> nodes = counterparts(mesh, other, file);
  const auto is_same = [&](const Element& theirs, Element ours) {
    for (int& node : ours) node = nodes[node];
    return std::is_permutation(ours.begin(), ours.end(), theirs.begin(), theirs.end());
  };
  const auto& theirs = other.elements;
  bool has_the_tissue = theirs.size() <= mesh.elements.size() &&
                        std::equal(theirs.begin(), theirs.end(), mesh.elements.begin(), is_same);
  const int dimension = mesh.dimension();
  for (std::size_t k = theirs.size(); k < mesh.elements.size(); ++k) {
    has_the_tissue = has_the_tissue && mesh.elements[k].dimension() < dimension;
  }
  for (auto& [name, field] : other.fields) {
    if (field.on == Field::On::nodes) {
      mesh.fields[name] = field.subset(nodes);
    } else if (has_the_tissue) {
      field.values.resize(mesh.elements.size() * field.components);
      mesh.fields[name] = std::move(field);
    } else {
      sources.log.warn(fmt::format("{}: left out the field {}, whose elements are not the mesh's.",
                                   file.string(), shown(name)));
    }
  }
}

}  // namespace tawara
