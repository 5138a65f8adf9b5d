#include "report/body.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/output/map_file.hpp"

namespace tawara::report {
namespace {

bool is_kept(const std::string& name, int index, int total, const Detail& detail) {
  return index < detail.most_maps / 2 || total - index <= detail.most_maps / 2 ||
         std::count(detail.maps.begin(), detail.maps.end(), name) > 0;
}

SkinMap map_of(std::string name, std::vector<double> values) {
  const bool is_whole =
      std::all_of(values.begin(), values.end(), [](double x) { return !(std::abs(x - std::round(x)) > 0); });
  return {std::move(name), std::move(values), is_whole};
}

/// A box may be far too large to store, and looks the same with fewer cells.
MeshData stand_in_for_box(MeshData box) {
  constexpr int most_cells = 16;
  for (int axis = 0; axis < 3; ++axis) {
    int& cells = box.grid->cells[axis];
    if (cells > most_cells) box.grid->spacing[axis] *= static_cast<double>(cells) / most_cells;
    cells = std::min(cells, most_cells);
  }
  box.fields.clear();
  box.expand_grid();
  return box;
}

}  // namespace

const SkinMap* Body::map(const std::string& name) const {
  const auto found =
      std::find_if(maps.begin(), maps.end(), [&](const SkinMap& map) { return map.name == name; });
  return found == maps.end() ? nullptr : &*found;
}

Body body_of(const std::vector<std::filesystem::path>& files, const Detail& detail,
             std::vector<std::string>& notes) {
  const MapFile first(files.front());
  Body body;
  body.skin = skin_of(first.node_count(), [&](const auto& take) { first.read_elements(take); });
  body.skin.points = first.positions(body.skin.nodes);
  const int points = count(body.skin.points);
  body.skin = simplified(std::move(body.skin), detail.most_points);
  if (points > count(body.skin.points)) {
    notes.push_back(fmt::format("{} is shown at {} of the {} nodes that can be seen.",
                                files.front().filename().string(), count(body.skin.points), points));
  }
  for (const std::filesystem::path& path : files) {
    const MapFile file(path);
    const int total = count(file.names()), before = count(body.maps);
    for (int index = 0; index < total && file.node_count() == first.node_count(); ++index) {
      const std::string& array = file.names()[index];
      const std::string name = path == files.front() ? array : path.stem().string() + "." + array;
      if (!is_kept(name, index, total, detail)) continue;
      std::vector<double> values = file.array(array, body.skin.nodes);
      std::replace(values.begin(), values.end(), -1.0, std::nan(""));
      body.maps.push_back(map_of(name, std::move(values)));
    }
    if (const int kept = count(body.maps) - before; kept < total)
      notes.push_back(fmt::format("{} of the {} maps in {} are left out.", total - kept, total,
                                  path.filename().string()));
  }
  return body;
}

Body body_of(const MeshData& mesh, const Detail& detail) {
  if (mesh.grid) return body_of(stand_in_for_box(mesh), detail);
  const int dimension = mesh.dimension();
  std::vector<int> element_at(mesh.nodes.size());
  Body body;
  body.skin = skin_of(mesh.nodes.size(), [&](const auto& take) {
    std::vector<Element> one(1);
    for (int index = 0; index < count(mesh.elements); ++index) {
      one[0] = mesh.elements[index];
      if (one[0].dimension() != dimension) continue;
      for (const int node : one[0]) element_at[node] = index;
      take(one);
    }
  });
  for (const int node : body.skin.nodes) body.skin.points.push_back(mesh.nodes[node]);
  body.skin = simplified(std::move(body.skin), detail.most_points);

  const auto add = [&](const std::string& name, const auto& value_at) {
    std::vector<double> values;
    for (const int node : body.skin.nodes)
      values.push_back(std::isfinite(value_at(node)) ? value_at(node) : NAN);
    body.maps.push_back(map_of(name, std::move(values)));
  };
  int index = 0;
  for (const auto& named : mesh.fields) {
    const Field& field = named.second;
    if (field.components != 1 || named.first == field_name::source_node || named.first == "label") continue;
    if (!is_kept(named.first, index++, count(mesh.fields), detail)) continue;
    add(named.first,
        [&](int node) { return field.at(field.on == Field::On::nodes ? node : element_at[node]); });
  }
  add("label", [&](int node) -> double { return mesh.elements[element_at[node]].label; });
  return body;
}

}  // namespace tawara::report
