#pragma once

#include <functional>
#include <memory>

#include "tawara/linear/flux_map.hpp"
#include "tawara/linear/linked_matrix.hpp"

namespace tawara {

/// The coefficients of capacitance dV/dt = div(conductivity grad V), element by element.
struct Medium {
  std::function<Tensor(int element)> conductivity;
  std::function<double(int element)> capacitance;
  bool uniform = false;  // as a BilinearForm is
};

/// M dV/dt = -K p(J) V: diffusion whose numerical dispersion is corrected, with a diagonal M.
///
/// On a row of nodes h apart, lumped elements damp a wave of number k as if (k h)^2 were s = 4 sin^2(k h/2).
/// The quadratic p makes s p(s) equal (k h)^2 to fourth order for long waves, and exactly for the shortest.
/// J, which stands for s, is the stiffness K with each row scaled to a norm of 4. On a box K is first split
/// into differences along lattice lines, and each line is corrected by itself.
///
/// K p(J) is symmetric, keeps constants and charge, and damps every mode at least as much as K does.
class CorrectedDiffusion {
 public:
  virtual ~CorrectedDiffusion() = default;

  /// The diagonal of M, at the owned nodes.
  virtual const std::vector<double>& masses() const = 0;

  /// dV/dt, of a V that has room for the mesh's ghosts.
  virtual void rate(const Vector& v, const Vector& rate) = 0;

  /// An upper bound on the fastest decay rate.
  virtual double decay_bound() const = 0;

  /// For implicit steps, a sparse matrix that is at least K p(J); on a box, that matrix itself.
  virtual LinkedMatrix stiffness_bound() const = 0;
};

/// The mesh, and whatever the medium refers to, must outlive it.
std::unique_ptr<CorrectedDiffusion> make_corrected_diffusion(const Mesh& mesh, const Medium& medium,
                                                             Precision precision);

}  // namespace tawara
