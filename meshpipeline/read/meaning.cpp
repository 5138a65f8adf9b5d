#include "meaning.hpp"

#include <cctype>
#include <charconv>
#include <map>

#include "tawara/mesh/file_conventions.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

#include "mesh_file.hpp"

namespace tawara {
namespace {

using Names = std::vector<std::string>;

/// Without case or punctuation, so that Element_Tag is elementtag.
std::string plain(const std::string& name) {
  std::string letters;
  for (const char c : lowercase(name)) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) letters += c;
  }
  return letters;
}

/// The fields that have one of the usual names, or its plural, in the order of those.
Names fields_named(const MeshData& mesh, std::initializer_list<const char*> usual) {
  Names found;
  for (const std::string wanted : usual) {
    for (const auto& [name, field] : mesh.fields) {
      if (const std::string letters = plain(name); letters == wanted || letters == wanted + "s")
        found.push_back(name);
    }
  }
  return found;
}

bool can_be_labels(const Field& field) {
  return field.components == 1 && std::all_of(field.values.begin(), field.values.end(),
                                              [](double x) { return is_int(x) || std::isnan(x); });
}

Names usual_label_fields(const MeshData& mesh) {
  const auto has_label = [](const Element& element) { return element.label != 0; };
  if (std::any_of(mesh.elements.begin(), mesh.elements.end(), has_label)) return {};
  Names candidates =
      fields_named(mesh, {"label", "elemtag", "elementtag", "celltag", "tag", "gmshphysical", "meditref",
                          "cellentityid", "region", "regionid", "material", "materialid", "subdomain",
                          "surfaceid", "volumeid", "lineid", "class"});
  std::stable_partition(candidates.begin(), candidates.end(),
                        [](const std::string& name) { return name == mesh_file::label_array; });
  Names names;
  for (const Field::On on : {Field::On::elements, Field::On::nodes}) {
    for (const std::string& name : candidates) {
      const Field& field = mesh.fields.at(name);
      if (field.on != on || !can_be_labels(field)) continue;
      names.push_back(name);
      if (on == Field::On::nodes || std::all_of(field.values.begin(), field.values.end(), is_int))
        return names;
    }
    if (!names.empty()) break;
  }
  return names;
}

/// In a solid the labels are sets of nodes. On a surface each element also takes the one most of its nodes
/// have.
void label_nodes(MeshData& mesh, const Field& field, bool labels_elements) {
  std::map<int, std::vector<int>> sets;
  for (int node = 0; node < count(mesh.nodes); ++node) {
    if (is_int(field.at(node))) sets[static_cast<int>(field.at(node))].push_back(node);
  }
  const int dimension = labels_elements ? 2 : 0;
  for (Label& label : mesh.labels) {
    if (label.dimension != dimension) continue;
    if (auto set = sets.extract(label.number)) label.nodes = std::move(set.mapped());
  }
  for (auto& [number, nodes] : sets) mesh.labels.push_back({dimension, number, {}, std::move(nodes)});
  if (!labels_elements) return;
  for (Element& element : mesh.elements) {
    std::ptrdiff_t most = 0;
    for (const int node : element) {
      const double value = field.at(node);
      const auto votes =
          std::count_if(element.begin(), element.end(), [&](int other) { return field.at(other) == value; });
      if (votes > most || (votes > 0 && votes == most && value < element.label)) {
        element.label = static_cast<int>(value);
        most = votes;
      }
    }
  }
}

/// Turns the fields that stand for labels' lists of nodes back into those lists.
void take_node_lists(MeshData& mesh) {
  for (auto entry = mesh.fields.begin(); entry != mesh.fields.end();) {
    const auto& [name, field] = *entry;
    const std::size_t start = mesh_file::nodes_prefix.size();
    int number = 0;
    const char* end = name.data() + name.size();
    const bool is_list = field.on == Field::On::nodes && name.rfind(mesh_file::nodes_prefix, 0) == 0 &&
                         name.size() > start + 2 && name[start] >= '0' && name[start] <= '3' &&
                         std::from_chars(&name[start + 2], end, number).ptr == end;
    for (int node = 0; is_list && node < count(mesh.nodes); ++node) {
      if (field.at(node) == 1) label_entry(mesh, name[start] - '0', number).nodes.push_back(node);
    }
    entry = is_list ? mesh.fields.erase(entry) : std::next(entry);
  }
}

Field in_space(const Field& in_plane) {
  Field field{in_plane.on, 3, {}, false};
  for (std::size_t k = 0; k < in_plane.values.size(); k += 2) {
    field.values.insert(field.values.end(), {in_plane.values[k], in_plane.values[k + 1], 0});
  }
  return field;
}

/// Makes directions that are not finite zero. Files often hold NaN outside the tissue, where it does not
/// matter.
void zero_unknown_directions(const MeshData& mesh, Field& field, const std::string& name, Log& log) {
  if (std::all_of(field.values.begin(), field.values.end(), [](double x) { return std::isfinite(x); }))
    return;
  std::vector<bool> is_unknown(field.values.size() / 3);
  for (int item = 0; item < count(is_unknown); ++item) {
    is_unknown[item] = !std::isfinite(norm(field.vector_at(item)));
    if (is_unknown[item]) std::fill_n(field.values.begin() + 3 * std::ptrdiff_t{item}, 3, 0.0);
  }
  const int dimension = mesh.dimension();
  std::vector<int> affected;
  for (int k = 0; k < count(mesh.elements); ++k) {
    const Element& element = mesh.elements[k];
    const bool lacks =
        field.on == Field::On::elements
            ? is_unknown[k]
            : std::any_of(element.begin(), element.end(), [&](int node) { return is_unknown[node]; });
    if (lacks && element.dimension() == dimension) affected.push_back(k);
  }
  if (affected.empty()) return;
  log.warn(fmt::format(
      "the field {} is not finite in {} elements, first in {} (counting from 0). It is taken as zero there, "
      "which means no direction.",
      shown(name), affected.size(), affected[0]));
}

}  // namespace

void take_labels(MeshData& mesh, const std::optional<Names>& names, Log& log) {
  take_node_lists(mesh);
  const Names chosen = names ? *names : usual_label_fields(mesh);
  bool has_element_labels = false;
  for (const std::string& name : chosen) {
    const Field& field = find_field(mesh.fields, name);
    if (!can_be_labels(field))
      throw InputError(fmt::format("the field {} does not hold whole numbers.", shown(name)));
    has_element_labels = has_element_labels || field.on == Field::On::elements;
  }
  const bool is_own = chosen == Names{mesh_file::label_array};
  if (names && has_element_labels && !is_own) {
    // The file's own names were for other numbers.
    mesh.labels.erase(std::remove_if(mesh.labels.begin(), mesh.labels.end(),
                                     [](const Label& label) { return label.dimension > 0; }),
                      mesh.labels.end());
    for (Element& element : mesh.elements) element.label = 0;
  }
  for (auto name = chosen.rbegin(); name != chosen.rend(); ++name) {
    const Field& field = mesh.fields.at(*name);
    if (field.on == Field::On::nodes) label_nodes(mesh, field, !has_element_labels && mesh.dimension() == 2);
    for (int k = 0; field.on == Field::On::elements && k < count(mesh.elements); ++k) {
      if (is_int(field.at(k))) mesh.elements[k].label = static_cast<int>(field.at(k));
    }
  }
  if (is_own) mesh.fields.erase(mesh_file::label_array);
  if (!is_own && !names && !chosen.empty())
    log.note(fmt::format("took the labels from {}", join(chosen, " and ")));
}

void take_directions(MeshData& mesh, const std::string& role, const std::optional<std::string>& name,
                     Log& log) {
  Names candidates = role == field_name::fiber
                         ? fields_named(mesh, {"fiber", "fibre", "fiberdirection", "fibredirection",
                                               "fiberorientation", "fibreorientation", "fibervector",
                                               "fibrevector", "fiberf", "fiberl", "f0", "f"})
                         : fields_named(mesh, {"sheet", "sheetdirection", "sheetorientation", "sheetvector",
                                               "sheetlet", "s0", "s"});
  const auto is_no_vector = [&](const std::string& candidate) {
    const int components = mesh.fields.at(candidate).components;
    return components != 2 && components != 3;
  };
  if (mesh.fields.count(role) != 0) candidates.insert(candidates.begin(), role);
  candidates.erase(std::remove_if(candidates.begin(), candidates.end(), is_no_vector), candidates.end());
  if (name) {
    find_field(mesh.fields, *name);
    if (is_no_vector(*name))
      throw InputError(fmt::format("the field {} does not hold vectors.", shown(*name)));
    candidates = {*name};
  }
  if (mesh.fields.count(role) != 0 && (candidates.empty() || candidates[0] != role)) {
    mesh.fields[role + "_in_file"] = std::move(mesh.fields.extract(role).mapped());
  }
  if (candidates.empty()) return;

  Field given = std::move(mesh.fields.extract(candidates[0]).mapped());
  Field& field = mesh.fields[role] = given.components == 3 ? std::move(given) : in_space(given);
  zero_unknown_directions(mesh, field, candidates[0], log);
  if (!name && candidates[0] != role)
    log.note(fmt::format("took the {}s from the field {}", role, candidates[0]));
}

}  // namespace tawara
