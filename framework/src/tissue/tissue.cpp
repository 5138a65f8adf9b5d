#include "tawara/tissue/tissue.hpp"

#include <fmt/core.h>

namespace tawara {
namespace {

/// A direction left out takes the value of the one before it.
Principal principal(const std::vector<double>& given) {
  return {given[0], given[std::min(1, count(given) - 1)], given.back()};
}

Material changed_by(const TissueEntry& entry, Material material) {
  if (entry.cell) material.cell = &entry;
  if (entry.cm) material.cm_source = &entry;
  material.chi = entry.chi.value_or(material.chi);
  material.cm = entry.cm.value_or(material.cm);
  if (entry.sigma_i || entry.sigma_e || entry.sigma || entry.diffusion) {
    material.bath.reset();
    material.sigma = entry.sigma ? std::optional(principal(*entry.sigma)) : std::nullopt;
    material.diffusion = entry.diffusion ? std::optional(principal(*entry.diffusion)) : std::nullopt;
  }
  if (entry.sigma_i) material.sigma_i = principal(*entry.sigma_i);
  if (entry.sigma_e) material.sigma_e = principal(*entry.sigma_e);
  if (entry.bath) material.bath = entry.bath;
  return material;
}

void add_outer_product(Tensor& tensor, double factor, const Vec3& direction) {
  for (int row = 0; row < 3; ++row) tensor[row] += factor * direction[row] * direction;
}

/// Either of the pair sets an earlier `sigma` or `diffusion` aside, and alone would leave nothing in its
/// place.
void require_both_domains(const TissueEntry& entry, const std::vector<TissueEntry>& entries) {
  if (entry.sigma_i.has_value() == entry.sigma_e.has_value()) return;
  bool replaces = false, has_partner = false;
  for (const TissueEntry& other : entries) {
    replaces |= &other < &entry && (other.sigma || other.diffusion);
    has_partner |= (entry.sigma_i ? other.sigma_e : other.sigma_i).has_value();
  }
  if (replaces && !has_partner)
    entry.place->refuse("give sigma_i and sigma_e together, or sigma, or diffusion.");
}

const Field* direction_field(const Mesh& mesh, const char* name) {
  const Field* field = mesh.field(name);
  if (field != nullptr && field->components != 3) {
    throw InputError("mesh",
                     fmt::format("the field \"{}\" has {} components and needs 3.", name, field->components));
  }
  return field;
}

}  // namespace

void TissueEntry::declare(Parameters& parameters) {
  const auto add_principal = [&](const char* name, auto& variable, const char* unit,
                                 const std::string& what) {
    parameters.add(name, variable, what + ": along the fibers, across them, and normal to the sheet")
        .unit(unit)
        .at_least(0)
        .items(1, 3);
  };
  parameters.add("where", where, "The region; everywhere if left out");
  parameters.add("cell", cell, "The cell model");
  add_principal("sigma_i", sigma_i, "S/m", "Intracellular conductivity");
  add_principal("sigma_e", sigma_e, "S/m", "Extracellular conductivity");
  add_principal("sigma", sigma, "S/m", "Monodomain conductivity");
  add_principal("diffusion", diffusion, "mm^2/ms", "Diffusion coefficient");
  parameters
      .add("bath", bath, "Makes the region a bath of this conductivity, with no cells; for the bidomain")
      .unit("S/m")
      .positive();
  parameters
      .add("chi", chi,
           fmt::format("Membrane area per volume; {} until an entry gives it", Material::default_chi))
      .unit("1/mm")
      .positive();
  parameters
      .add("cm", cm, fmt::format("Membrane capacitance; {} until an entry gives it", Material::default_cm))
      .unit("uF/cm^2")
      .positive();
}

std::optional<Principal> Material::bulk_conductivity() const {
  if (bath) return Principal{};
  if (sigma) return sigma;
  if (!diffusion && !(sigma_i && sigma_e)) return std::nullopt;
  Principal bulk{};
  for (int k = 0; k < 3; ++k) {
    if (diffusion) {
      bulk[k] = (*diffusion)[k] * capacitance();
    } else if (const double sum = (*sigma_i)[k] + (*sigma_e)[k]; sum > 0) {
      bulk[k] = (*sigma_i)[k] * (*sigma_e)[k] / sum;
    }
  }
  return bulk;
}

Tissue::Tissue(const std::vector<TissueEntry>& entries, const Mesh& mesh)
    : entries_(entries),
      mesh_(mesh),
      fibers_(direction_field(mesh, field_name::fiber)),
      sheets_(direction_field(mesh, field_name::sheet)),
      materials_(1),
      node_materials_(mesh.owned_node_count()),
      element_materials_(mesh.element_count()) {
  for (const TissueEntry& entry : entries) {
    const int forms = (entry.sigma_i || entry.sigma_e ? 1 : 0) + (entry.sigma ? 1 : 0) +
                      (entry.diffusion ? 1 : 0) + (entry.bath ? 1 : 0);
    if (forms > 1) entry.place->refuse("give only one of: sigma_i with sigma_e, sigma, diffusion, bath.");
    if (entry.bath && entry.cell) entry.place->refuse(R"(a bath has no cells. Leave out "cell".)");
    has_bath_ = has_bath_ || entry.bath;
    require_both_domains(entry, entries);
    const Selection nodes = select_nodes(entry.where, mesh);
    if (entry.cell) require_match(nodes, entry.where, mesh);
    apply(entry, nodes, node_materials_);
    if (forms > 0 || entry.chi || entry.cm) {
      const Selection elements = select_elements(entry.where, mesh);
      if (forms > 0 || !entry.cell) require_match(elements, entry.where, mesh);
      apply(entry, elements, element_materials_);
      is_uniform_ = is_uniform_ && !entry.where;
    }
  }
  for (const Field* field : {fibers_, sheets_})
    is_uniform_ = is_uniform_ && (field == nullptr || field->uniform);
  if (has_bath_) has_cells_ = nodes_of(mesh, elements_that(mesh, [&](int k) { return !at_element(k).bath; }));
}

void Tissue::apply(const TissueEntry& entry, const Selection& selection, std::vector<int>& materials) {
  std::vector<int> successors(materials_.size(), -1);
  for (int item = 0; item < count(materials); ++item) {
    if (!selection[item]) continue;
    int& successor = successors[materials[item]];
    if (successor < 0) {
      successor = count(materials_);
      materials_.push_back(changed_by(entry, materials_[materials[item]]));
    }
    materials[item] = successor;
  }
}

Tensor Tissue::tensor(int element, const Principal& sigma) const {
  const bool is_cable = mesh_.facts().dimension < 2;
  const double across = is_cable ? sigma[0] : sigma[1];
  Tensor tensor{Vec3(across, 0, 0), Vec3(0, across, 0), Vec3(0, 0, across)};
  if (is_cable || fibers_ == nullptr) return tensor;

  // Tensors are averaged rather than directions, so that a direction's sign does not matter.
  const Element corners = mesh_.element(element);
  const double share = 1.0 / corners.size();
  for (const int node : corners) {
    const auto direction = [&](const Field& field) {
      return field.vector_at(field.on == Field::On::nodes ? node : element);
    };
    const Vec3 fiber = normalized(direction(*fibers_));
    add_outer_product(tensor, share * (sigma[0] - across), fiber);
    if (sheets_ != nullptr) {
      add_outer_product(tensor, share * (sigma[2] - across), normalized(cross(fiber, direction(*sheets_))));
    }
  }
  return tensor;
}

void Tissue::require_directions(const Principal& sigma) const {
  const int dimension = mesh_.facts().dimension;
  if (dimension > 1 && fibers_ == nullptr &&
      (sigma[0] != sigma[1] || (dimension == 3 && sigma[1] != sigma[2]))) {
    refuse(
        "the conductivity depends on direction, but the mesh has no fibers. Add a mesh stage that gives it "
        "some.");
  }
  if (dimension == 3 && sheets_ == nullptr && sigma[1] != sigma[2]) {
    refuse("the third conductivity differs from the second, but the mesh has no sheet directions.");
  }
}

void Tissue::refuse(const std::string& message) const {
  throw InputError::placed(entries_.at(0).place->placed(message));
}

}  // namespace tawara
