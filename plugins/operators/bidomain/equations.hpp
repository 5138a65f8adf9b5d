#pragma once

#include "tawara/fem/assemble.hpp"
#include "tawara/simulation/operator.hpp"

namespace tawara::bidomain {

/// The finite element forms of
///
///     M dV/dt + K_i (V + phi_e) = 0,    K_i V + (K_i + K_e) phi_e = f.
///
/// They are also offered in the unknowns V and psi = phi_e + c V, with c close to sigma_i / (sigma_i +
/// sigma_e). V's own block is then nearly the monodomain's, and the two are coupled only as far as the
/// anisotropies of the two spaces differ. Any c gives the same solution.
class Equations {
 public:
  /// What a row or column stands for, with the other unknown held.
  enum class Unknown {
    v,               // psi held
    psi,             // V held; zero at grounded nodes
    intracellular,   // phi_e held
    both_potentials  // V held, whatever is grounded
  };

  /// The mass is consistent by a share, and lumped by the rest. Refuses tissue that lacks the conductivities.
  Equations(const Operator::Context& context, double consistent_share, const Where& ground);

  const Mesh& mesh() const { return mesh_; }
  const Tissue& tissue() const { return tissue_; }

  /// For ghosts too.
  bool is_grounded(int node) const { return free_[node] == 0; }

  /// False for an element that insulates in both spaces.
  bool conducts(int element) const;

  /// At the owned nodes: c, and 0 where grounded or else 1.
  const ConstVector& ratios() const { return ratios_on_device_; }
  const ConstVector& freedom() const { return free_on_device_; }

  /// A block of the stiffness matrix times `factor`, plus the mass matrix times `mass`. A node in the bath
  /// has a mass of its own, which only keeps its V at zero.
  BilinearForm form(Unknown row, Unknown column, double factor, double mass = 0) const;
  BilinearForm mass() const { return form(Unknown::v, Unknown::v, 0, 1); }

  /// S: as V's own block, but with one c in each element, the least at its nodes, so that it conserves
  /// charge. It is raised where that is needed to keep stable a step of `dt` and `theta` through which phi_e
  /// lags.
  BilinearForm parabolic(double factor, double mass = 0, double dt = HUGE_VAL, double theta = 1) const;

  /// The lumped mass of unit density.
  BilinearForm volume() const;

  /// One component of the extracellular current density, weighted as `volume` is, from phi_e.
  BilinearForm current_density(int axis) const;

 private:
  void require_conductivities() const;
  void choose_ratios();
  double intracellular_decay(int index) const;
  Tensor extracellular_tensor(int element) const;

  const Mesh& mesh_;
  const Tissue& tissue_;
  double consistent_share_;
  bool uniform_;
  bool has_one_ratio_ = false;
  std::vector<double> free_;
  std::vector<double> ratios_;
  ConstVector free_on_device_;
  ConstVector ratios_on_device_;
};

}  // namespace tawara::bidomain
