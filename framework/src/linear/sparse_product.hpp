#pragma once

#include <memory>

#include "tawara/linear/flux_map.hpp"

namespace tawara {

/// What becomes of a row's sum s: `addend + factor * scale * s`, leaving out the arrays that are empty.
struct RowFinish {
  ConstVector scales;
  double factor = 1;
  ConstVector addends;
};

/// Multiplies by a stored matrix. Rows that read no ghost are done while the ghosts' values travel.
class SparseProduct {
 public:
  virtual ~SparseProduct() = default;
  virtual void apply(const Vector& x, const Vector& y, const RowFinish& finish) = 0;

  /// As `IncrementalMap::renew`. The finish must be that of the last call, with no addends.
  virtual void renew(const Vector& x, const Vector& y, const RowFinish& finish, bool afresh) = 0;
};

/// Mixed precision is for a matrix whose rows sum to zero.
std::unique_ptr<SparseProduct> make_product(const SparseMatrix& matrix, const Comm& comm,
                                            const GhostLinks& links, Precision precision);

/// The sum of absolute values in each row, times the size of its scale if there are any.
std::vector<double> row_norms(const SparseMatrix& matrix, const std::vector<double>& scales = {});

/// The greatest of those over all ranks.
double greatest_of(const std::vector<double>& norms, const Comm& comm);

}  // namespace tawara
