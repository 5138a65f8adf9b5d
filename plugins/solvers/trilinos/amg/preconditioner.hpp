#pragma once

#include "block.hpp"
#include "multigrid.hpp"

namespace tawara::amg {

/// Multigrid on the whole matrix; or, if it has a leading block, a symmetric Gauss-Seidel sweep over the two
/// blocks, which takes the cheap leading one twice.
class Preconditioner {
 public:
  Preconditioner(const LinearSolver::Context& context, const Multigrid::Options& options);

  const std::vector<Range>& ranges() const { return ranges_; }

  /// Fill these with the residual over the matrix's diagonal. `apply` uses them up.
  const Singles& input(int block) const { return blocks_[block].input(); }

  /// The correction for each block.
  std::vector<Singles> apply();

 private:
  std::vector<Range> ranges_;
  std::vector<Multigrid> blocks_;
  std::vector<SingleMatrix> couplings_;  // of each block's rows to the other block
};

}  // namespace tawara::amg
