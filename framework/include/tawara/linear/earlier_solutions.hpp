#pragma once

#include <vector>

#include "tawara/linear/linear_solver.hpp"
#include "tawara/support/archive.hpp"

namespace tawara {

/// The last few solutions with one symmetric positive definite matrix. A solve starts from the combination of
/// them that has the least error in the energy norm (Fischer 1998).
class EarlierSolutions : public Stateful {
 public:
  /// There is an id for each of this rank's rows.
  EarlierSolutions(const Comm& comm, std::vector<GlobalId> ids, int capacity);

  /// As `LinearSolver::solve`, but what x holds on entry is ignored.
  SolveReport solve(LinearSolver& solver, const Vector& rhs, const Vector& x, double negligible);

  void save_or_load(Archive& archive) override;

 private:
  Vector solution(int slot) const;
  int slot_of(int age) const { return static_cast<int>((added_ - 1 - age) % capacity_); }
  int kept() const { return static_cast<int>(std::min<GlobalId>(added_, capacity_)); }
  std::vector<double> coefficients(const std::vector<double>& overlaps) const;

  Comm comm_;
  std::vector<GlobalId> ids_;
  int capacity_;
  GlobalId added_ = 0;
  Vector solutions_;          // a ring of slots
  Vector newest_product_;     // with the matrix
  std::vector<double> gram_;  // by slots; the newest's row and column are found by the next solve
  Vector partial_sums_;
  Vector coefficients_;
};

}  // namespace tawara
