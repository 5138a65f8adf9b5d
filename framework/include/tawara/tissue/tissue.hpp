#pragma once

#include <array>
#include <optional>
#include <vector>

#include "tawara/cells/ionic_model.hpp"
#include "tawara/mesh/selector.hpp"

namespace tawara {

/// One item of `tissue`. It changes only the keys that it gives, and only where it says.
struct TissueEntry : Placed {
  Where where;
  std::optional<Recipe<IonicModel>> cell;
  std::optional<std::vector<double>> sigma_i;
  std::optional<std::vector<double>> sigma_e;
  std::optional<std::vector<double>> sigma;
  std::optional<std::vector<double>> diffusion;
  std::optional<double> chi;
  std::optional<double> cm;
  std::optional<double> bath;

  void declare(Parameters& parameters);
};

/// Conductivities in S/m: along the fibers, across them within the sheet, and normal to the sheet.
using Principal = std::array<double, 3>;

/// What the entries add up to at one place.
struct Material {
  static constexpr double default_chi = 140;
  static constexpr double default_cm = 1;

  const TissueEntry* cell = nullptr;  // the entry that gave the cell model
  const TissueEntry* cm_source = nullptr;
  double chi = default_chi;  // 1/mm
  double cm = default_cm;    // uF/cm^2

  /// The last form given holds: the first two together, or one of the others.
  std::optional<Principal> sigma_i;
  std::optional<Principal> sigma_e;
  std::optional<Principal> sigma;
  std::optional<Principal> diffusion;
  std::optional<double> bath;  // S/m, of a conductor with no cells

  /// Membrane capacitance per volume in uF/mm^3; S/m divided by it is mm^2/ms.
  double capacitance() const { return chi * cm / 100; }

  /// The single conductivity of the monodomain, if the entries define one. In a bath it is zero.
  std::optional<Principal> bulk_conductivity() const;
};

/// The material at each of this rank's nodes and elements. The entries and the mesh must outlive it.
class Tissue {
 public:
  Tissue(const std::vector<TissueEntry>& entries, const Mesh& mesh);

  const std::vector<TissueEntry>& entries() const { return entries_; }
  const Material& at_node(int owned_node) const { return materials_[node_materials_[owned_node]]; }
  const Material& at_element(int element) const { return materials_[element_materials_[element]]; }

  /// Whether any entry gives a bath; the same on every rank.
  bool has_bath() const { return has_bath_; }

  /// False where every element at the node is bath.
  bool has_cells(int owned_node) const { return !has_bath_ || has_cells_[owned_node]; }

  /// Conductivities, capacitance and fibers are the same in every element on every rank.
  bool is_uniform() const { return is_uniform_; }

  /// Turns principal conductivities by an element's fibers. A cable takes the first; a zero fiber, the
  /// second.
  Tensor tensor(int element, const Principal& sigma) const;

  /// Refuses conductivities that need directions which the mesh lacks. Not collective.
  void require_directions(const Principal& sigma) const;

  /// Refuses the tissue as a whole. Not collective.
  [[noreturn]] void refuse(const std::string& message) const;

 private:
  void apply(const TissueEntry& entry, const Selection& selection, std::vector<int>& materials);

  const std::vector<TissueEntry>& entries_;
  const Mesh& mesh_;
  const Field* fibers_;
  const Field* sheets_;
  std::vector<Material> materials_;
  std::vector<int> node_materials_;
  std::vector<int> element_materials_;
  bool is_uniform_ = true;
  bool has_bath_ = false;
  Selection has_cells_;
};

}  // namespace tawara
