#pragma once

#include "equations.hpp"

namespace tawara::bidomain {

/// The conducting parts of the mesh that touch no ground. Each leaves phi_e open by a constant.
///
/// Solvers get a definite matrix, in which each part's node of least id leaks to ground. No current takes the
/// leak as long as the part's currents balance, so the solution is that of the singular system.
class FloatingParts {
 public:
  explicit FloatingParts(const Equations& equations);

  /// K_i + K_e with the ground and the leaks.
  SparseMatrix grounded_matrix() const;

  int size() const { return count(first_ids_); }
  GlobalId first_id(int part) const { return first_ids_[part]; }

  /// Negative if the owned node's part is grounded.
  int part_of(int node) const { return parts_[node]; }

  /// Shifts phi_e in each part, so that its mean over the volume, or its value at the leak, is zero.
  void zero_means(const Vector& phi) const { shift(volume_shares_, phi); }
  void zero_leaks(const Vector& phi) const { shift(leaks_, phi); }

 private:
  void shift(const ConstVector& weights, const Vector& phi) const;

  const Equations& equations_;
  std::vector<GlobalId> first_ids_;
  std::vector<int> parts_;
  Indices parts_on_device_;
  ConstVector volume_shares_;
  ConstVector leaks_;
};

}  // namespace tawara::bidomain
