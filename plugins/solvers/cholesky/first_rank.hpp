#pragma once

#include <vector>

#include "tawara/linear/sparse_matrix.hpp"
#include "tawara/support/kokkos.hpp"

#include "factors.hpp"

namespace tawara::cholesky {

/// Brings a system together on the first rank. Every rank makes every call.
class FirstRank {
 public:
  FirstRank(const SparseMatrix& matrix, const Comm& comm);

  /// For each row of the whole matrix, its place in a gathered vector. Empty on the other ranks.
  const std::vector<int>& places() const { return places_; }

  /// Rows are numbered by rising id, so the factors are the same on any number of ranks.
  std::vector<Entry> whole_matrix(const SparseMatrix& matrix) const;

  /// Holds the rows of one rank after those of another.
  const Vector& gather(const Vector& rows);

  /// Hands out the vector that `gather` returned.
  void scatter(const Vector& rows);

 private:
  using Staged = Kokkos::View<double*, Kokkos::HostSpace>;

  Comm comm_;
  std::vector<int> counts_;
  std::vector<int> starts_;
  std::vector<GlobalId> sorted_ids_;
  std::vector<int> places_;
  Vector whole_;
  Staged staged_whole_;
};

}  // namespace tawara::cholesky
