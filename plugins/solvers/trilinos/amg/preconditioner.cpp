#include "preconditioner.hpp"

namespace tawara::amg {

Preconditioner::Preconditioner(const LinearSolver::Context& context, const Multigrid::Options& options) {
  const bool has_two = context.comm.any(context.leading_rows > 0);
  if (has_two) ranges_.emplace_back(0, context.leading_rows);
  ranges_.emplace_back(context.leading_rows, context.matrix.row_count());
  for (const Range& range : ranges_)
    blocks_.emplace_back(block_of(context, range, range), context.comm, options, has_two && blocks_.empty());
  for (int k = 0; has_two && k < 2; ++k) {
    couplings_.emplace_back(
        scaled(block_of(context, ranges_[k], ranges_[1 - k]), context.comm, blocks_[k].diagonal()),
        context.comm);
  }
}

std::vector<Singles> Preconditioner::apply() {
  if (couplings_.empty()) return {blocks_[0].cycle()};
  const auto subtract = [&](int block, const Singles& other) {
    couplings_[block].apply({-1, other}, {1, input(block)}, {0, input(block)}, input(block));
  };
  subtract(1, blocks_[0].cycle());
  const Singles elliptic = blocks_[1].cycle();
  subtract(0, elliptic);
  return {blocks_[0].cycle_again(), elliptic};
}

}  // namespace tawara::amg
