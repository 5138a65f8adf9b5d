#include "subdomain_matrices.hpp"

namespace tawara::mortar {
namespace {

class Assembler {
 public:
  explicit Assembler(const Decomposition& parts)
      : parts_(parts), corners_(parts.corners()), stencil_(Lattice::cube(3, parts.dimension())) {}

  /// Fills one matrix at both levels.
  void assemble(const std::function<ElementMatrix(int)>& of_fine_element, bool is_uniform,
                std::vector<double>& coarse, std::vector<double>& fine) const {
    coarse.resize(parts_.nodes(false).size() * stencil_.size());
    fine.resize(static_cast<std::size_t>(parts_.nodes(true).size()) * stencil_.size());
    const int ratio = 1 << parts_.halvings();
    const Lattice parents = parts_.elements(false), children = Lattice::cube(ratio, parts_.dimension());
    ElementMatrix of_child = of_fine_element(0), of_parent{};
    for (int parent = 0; parent < parents.size(); ++parent) {
      if (!is_uniform) of_parent = {};
      for (int child = 0; child < children.size(); ++child) {
        const Triple at = ratio * parents.at(parent) + children.at(child);
        if (!is_uniform) of_child = of_fine_element(parts_.elements(true).index(at));
        if (!is_uniform || parent == 0) add_restricted(of_child, children.at(child), of_parent);
        add(of_child, parts_.nodes(true), at, fine);
      }
      add(of_parent, parts_.nodes(false), parents.at(parent), coarse);
    }
  }

 private:
  void add(const ElementMatrix& matrix, const Lattice& nodes, const Triple& element,
           std::vector<double>& weights) const {
    for (int a = 0; a < count(corners_); ++a) {
      double* center =
          &weights[static_cast<std::size_t>(nodes.index(element + corners_[a])) * stencil_.size() +
                   stencil_.size() / 2];
      for (int b = 0; b < count(corners_); ++b)
        center[stencil_.index(corners_[b]) - stencil_.index(corners_[a])] += matrix[a][b];
    }
  }

  /// Adds P^T (matrix) P, where P gives the parent's basis at the child's corners.
  void add_restricted(const ElementMatrix& matrix, const Triple& child, ElementMatrix& sum) const {
    const int size = count(corners_);
    ElementMatrix basis{}, product{};
    bool is_diagonal = true;
    for (int a = 0; a < size; ++a) {
      for (int p = 0; p < size; ++p) {
        basis[a][p] = 1;
        for (int axis = 0; axis < 3; ++axis) {
          const double share = 1.0 * (child[axis] + corners_[a][axis]) / (1 << parts_.halvings());
          basis[a][p] *= corners_[p][axis] == 1 ? share : 1 - share;
        }
        is_diagonal = is_diagonal && (a == p || matrix[a][p] == 0);
      }
    }
    for (int a = 0; a < size; ++a) {
      for (int b = 0; b < size; ++b) {
        for (int q = 0; q < size; ++q) product[a][q] += matrix[a][b] * basis[b][q];
      }
      for (int p = 0; p < size; ++p) {
        for (int q = 0; q < size; ++q) sum[p][is_diagonal ? p : q] += basis[a][p] * product[a][q];
      }
    }
  }

  const Decomposition& parts_;
  const std::vector<Triple>& corners_;
  Lattice stencil_;
};

}  // namespace

BothLevels assemble_subdomain(const Decomposition& parts, const BrokenMesh& mesh, const Operator& equations,
                              int subdomain, bool is_uniform) {
  const auto elements_of = [&](const BilinearForm& form) {
    return
        [form, first = mesh.first_element(subdomain)](int index) { return form.of_element(first + index); };
  };
  const Assembler assembler(parts);
  BothLevels both;
  assembler.assemble(elements_of(equations.element_form(1, 0)), is_uniform, both.coarse.mass, both.fine.mass);
  assembler.assemble(elements_of(equations.element_form(0, 1)), is_uniform, both.coarse.stiffness,
                     both.fine.stiffness);
  return both;
}

}  // namespace tawara::mortar
