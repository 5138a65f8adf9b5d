#pragma once

#include <memory>

#include "tawara/fem/assemble.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara {

/// A matrix that can be applied again at a cost that follows how much of x has changed.
class IncrementalMap {
 public:
  virtual ~IncrementalMap() = default;

  /// Gives the same bits as `LinearMap::apply`. Unless `afresh`, y must be as the last call left it.
  virtual void renew(const Vector& x, const Vector& y, bool afresh) = 0;

  /// The sum of absolute values in each owned row.
  virtual const std::vector<float>& norms_by_row() const = 0;
};

/// A matrix that can be applied, whether or not it is stored.
class LinearMap {
 public:
  virtual ~LinearMap() = default;

  /// y = A x on the owned rows. The ghosts of x, for which it must have room, are brought up to date.
  virtual void apply(const Vector& x, const Vector& y) = 0;

  /// The greatest sum of absolute values in a row, over all ranks. It bounds every eigenvalue.
  virtual double row_norm() const = 0;

  virtual bool is_stored() const = 0;

  /// The same matrix; null if a whole product costs too little for that to pay.
  virtual IncrementalMap* incremental() { return nullptr; }
};

std::unique_ptr<LinearMap> make_stored_map(const SparseMatrix& matrix, const Comm& comm,
                                           const GhostLinks& links);

/// The matrix of a form; given a `divisor`, with each row divided by that form's row sum.
/// On a uniform box it is a stencil, and nothing is stored per node.
std::unique_ptr<LinearMap> make_map(const Mesh& mesh, const BilinearForm& form,
                                    const BilinearForm* divisor = nullptr);

}  // namespace tawara
