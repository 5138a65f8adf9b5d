#include "blocks.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <unordered_map>

#include "block_product.hpp"
#include "subdomain_matrices.hpp"

namespace tawara::mortar {
namespace {

/// Null unless all the subdomain's elements have the same material and directions.
const Material* only_material(const Decomposition& parts, const BrokenMesh& mesh, const Tissue& tissue,
                              int subdomain) {
  for (const char* name : {field_name::fiber, field_name::sheet}) {
    if (mesh.field(name) != nullptr && !mesh.field(name)->uniform) return nullptr;
  }
  const int first = mesh.first_element(subdomain);
  for (int index = 1; !tissue.is_uniform() && index < parts.elements(true).size(); ++index) {
    if (&tissue.at_element(first + index) != &tissue.at_element(first)) return nullptr;
  }
  return &tissue.at_element(first);
}

double multiply(int terms, const Array<const Slice>& slices, const ConstVector& weights, int first_row,
                const ConstVector& x, const Vector& y) {
  if (terms == 1) return BlockProduct<0>{slices, weights, first_row, x, y}.run();
  if (terms == 3) return BlockProduct<1>{slices, weights, first_row, x, y}.run();
  if (terms == 9) return BlockProduct<2>{slices, weights, first_row, x, y}.run();
  return BlockProduct<3>{slices, weights, first_row, x, y}.run();
}

}  // namespace

/// Cuts blocks into slices, and keeps the weights of those that differ.
class Blocks::Patterns {
 public:
  explicit Patterns(int terms) : terms_(terms), length_(terms * slice_rows) {}

  Block add(const SubdomainMatrices& matrices, const Lattice& nodes) {
    Block block;
    block.capacitances.resize(nodes.size());
    std::vector<double> both(2 * length_);
    for (int first = 0; first < nodes.size(); first += slice_rows) {
      std::fill(both.begin(), both.end(), 0);
      for (int node = first; node < std::min(first + slice_rows, nodes.size()); ++node) {
        for (int term = 0; term < terms_; ++term) {
          const std::size_t from = static_cast<std::size_t>(node) * terms_ + term;
          const int to = term * slice_rows + node - first;
          block.capacitances[node] += both[to] = matrices.mass[from];
          both[length_ + to] = matrices.stiffness[from];
          is_lumped_ = is_lumped_ && (term == terms_ / 2 || both[to] == 0);
        }
      }
      block.slices.push_back({number_of(both), nodes.index({0, 1, 0}), nodes.index({0, 0, 1})});
    }
    return block;
  }

  bool is_lumped() const { return is_lumped_; }
  const std::vector<double>& stiffness() const { return stiffness_; }

  std::vector<double> mass() const {
    if (!is_lumped_) return mass_;
    std::vector<double> diagonal;
    for (std::size_t at = terms_ / 2 * slice_rows; at < mass_.size(); at += length_)
      diagonal.insert(diagonal.end(), &mass_[at], &mass_[at] + slice_rows);
    return diagonal;
  }

 private:
  int number_of(const std::vector<double>& both) {
    const std::string_view bytes(reinterpret_cast<const char*>(both.data()), both.size() * sizeof(double));
    const auto middle = both.begin() + length_;
    const auto next = static_cast<int>(mass_.size() / length_);
    const int known = numbers_.try_emplace(std::hash<std::string_view>()(bytes), next).first->second;
    if (known != next && std::equal(both.begin(), middle, &mass_[known * length_]) &&
        std::equal(middle, both.end(), &stiffness_[known * length_]))
      return known;
    mass_.insert(mass_.end(), both.begin(), middle);
    stiffness_.insert(stiffness_.end(), middle, both.end());
    return next;
  }

  int terms_;
  std::ptrdiff_t length_;
  bool is_lumped_ = true;
  std::vector<double> mass_;
  std::vector<double> stiffness_;
  std::unordered_map<std::size_t, int> numbers_;  // by hash
};

Blocks::Blocks(const Decomposition& parts, const BrokenMesh& mesh, const Domain& domain)
    : parts_(parts), terms_(Lattice::cube(3, parts.dimension()).size()) {
  Patterns patterns(terms_);
  std::map<const Material*, int> kind_of;
  for (const int subdomain : parts.own()) {
    const Material* material = only_material(parts, mesh, domain.tissue(), subdomain);
    if (material == nullptr || kind_of.count(material) == 0) {
      const BothLevels both =
          assemble_subdomain(parts, mesh, domain.spatial_operator(), subdomain, material != nullptr);
      kind_of[material] = count(blocks_);
      blocks_.push_back(
          {patterns.add(both.coarse, parts.nodes(false)), patterns.add(both.fine, parts.nodes(true))});
    }
    kinds_.push_back(kind_of[material]);
  }
  mass_terms_ = patterns.is_lumped() ? 1 : terms_;
  mass_ = to_device("mortar::mass", patterns.mass());
  stiffness_ = to_device("mortar::stiffness", patterns.stiffness());
  combined_ = Vector("mortar::mass and stiffness", stiffness_.size());
}

void Blocks::arrange(const Layout& layout) {
  std::vector<Slice> slices;
  for (const int subdomain : parts_.own()) {
    const std::vector<Slice>& more = block(subdomain, layout.is_refined(subdomain)).slices;
    slices.insert(slices.end(), more.begin(), more.end());
  }
  slices_ = to_device("mortar::slices", slices);
  first_row_ = layout.own_begin();
}

void Blocks::set_stiffness_factor(double factor) {
  const auto mass = mass_, stiffness = stiffness_;
  const Vector combined = combined_;
  const int length = terms_ * slice_rows, mass_length = mass_terms_ * slice_rows;
  for_each(
      "mortar::combine blocks", static_cast<int>(combined.size() / length),
      KOKKOS_LAMBDA(std::size_t pattern) {
        double* sum = &combined(pattern * length);
        for (int k = 0; k < length; ++k) sum[k] = factor * stiffness(pattern * length + k);
        for (int k = 0; k < mass_length; ++k)
          sum[(length - mass_length) / 2 + k] += mass(pattern * mass_length + k);
      });
}

void Blocks::apply_mass(const ConstVector& x, const Vector& y) const {
  multiply(mass_terms_, slices_, mass_, first_row_, x, y);
}

double Blocks::apply(const ConstVector& x, const Vector& y) const {
  return multiply(terms_, slices_, combined_, first_row_, x, y);
}

void Blocks::diagonal(const Vector& entries) const {
  const auto slices = slices_;
  const ConstVector weights = combined_;
  const int terms = terms_, first_row = first_row_;
  for_each(
      "mortar::diagonal", count(slices), KOKKOS_LAMBDA(int index) {
        const std::size_t center =
            (static_cast<std::size_t>(slices(index).pattern) * terms + terms / 2) * slice_rows;
        for (int lane = 0; lane < slice_rows; ++lane)
          entries(first_row + index * slice_rows + lane) = weights(center + lane);
      });
}

}  // namespace tawara::mortar
