#include <algorithm>
#include <cmath>

#include "tawara/linear/linear_map.hpp"
#include "tawara/linear/sums.hpp"
#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/plugin.hpp"

#include "preconditioner.hpp"

namespace tawara::amg {
namespace {

/// The vectors of conjugate gradients on the rows of one block. Functions that return a sum give this rank's
/// share of it.
struct Block {
  Range rows;
  ConstVector weights;  // the inverse of the diagonal
  Vector direction, product, residual;
  Singles input, correction;  // of the preconditioner

  template <class T>
  Array<T> part_of(const Array<T>& whole) const {
    return Kokkos::subview(whole, rows);
  }

  /// What would be denormal in single precision, and so slow, counts as zero.
  static KOKKOS_FORCEINLINE_FUNCTION float single(double value) {
    return static_cast<float>(std::abs(value) < 1e-20 ? 0 : value);
  }

  /// Makes the guess the direction. Returns the weighted square of the right-hand side.
  double load(const ConstVector& whole_rhs, const ConstVector& whole_x) const {
    const ConstVector w = weights, rhs = part_of(whole_rhs), x = part_of(whole_x);
    const Vector p = direction;
    return sum_of(
        "amg::load", count(w), KOKKOS_LAMBDA(int i) {
          p(i) = x(i);
          return w(i) * rhs(i) * rhs(i);
        });
  }

  /// Returns the weighted square of the residual, as `descend` does.
  double start(const ConstVector& whole_rhs) const {
    const ConstVector w = weights, rhs = part_of(whole_rhs), q = product;
    const Vector r = residual;
    const Singles b = input;
    return sum_of(
        "amg::start", count(w), KOKKOS_LAMBDA(int i) {
          const double left = r(i) = rhs(i) - q(i), scaled = w(i) * left;
          b(i) = single(scaled);
          return scaled * left;
        });
  }

  double descend(double alpha) const {
    const ConstVector w = weights, q = product;
    const Vector r = residual;
    const Singles b = input;
    return sum_of(
        "amg::descend", count(w), KOKKOS_LAMBDA(int i) {
          const double left = r(i) - alpha * q(i), scaled = w(i) * left;
          r(i) = left;
          b(i) = single(scaled);
          return scaled * left;
        });
  }

  void subtract_residual(const ConstVector& whole_rhs, const Vector& whole_y) const {
    const ConstVector r = residual, rhs = part_of(whole_rhs);
    const Vector y = part_of(whole_y);
    for_each(
        "amg::subtract residual", count(r), KOKKOS_LAMBDA(int i) { y(i) = rhs(i) - r(i); });
  }

  double residual_times_correction() const {
    const ConstVector r = residual;
    const Singles z = correction;
    return sum_of(
        "amg::residual times correction", count(r), KOKKOS_LAMBDA(int i) { return r(i) * z(i); });
  }

  /// Takes the last step, which waited so that the direction is read once, and then turns.
  void move_and_turn(double alpha, double beta, const Vector& whole_x) const {
    const Vector p = direction, x = part_of(whole_x);
    const Singles z = correction;
    for_each(
        "amg::move and turn", count(p), KOKKOS_LAMBDA(int i) {
          const double last = p(i);
          x(i) += alpha * last;
          p(i) = z(i) + beta * last;
        });
  }
};

class Amg : public LinearSolver {
 public:
  struct Options : StoppingRule, Multigrid::Options {
    void declare(Parameters& p) {
      StoppingRule::declare(p);
      p.add("degree", degree, "Of Chebyshev's polynomial as the smoother").between(2, 8).defaults_to(3);
      p.add("tuning", tuning, "Parameters of the coarsening, by their names in MueLu").defaults_to_json("{}");
    }
  };

  Amg(const Options& options, const Context& context)
      : options_(options),
        comm_(context.comm),
        matrix_(make_stored_map(context.matrix, comm_, context.links)),
        direction_("amg::direction", context.matrix.column_ids.size()),
        product_("amg::product", context.matrix.row_count()) {
    const RowWeights weights = row_weights(context.matrix, comm_);
    least_weight_ = weights.least;

    preconditioner_.emplace(context, options);
    for (const Range& rows : preconditioner_->ranges()) {
      blocks_.push_back({rows,
                         Kokkos::subview(weights.values, rows),
                         Kokkos::subview(direction_, rows),
                         Kokkos::subview(product_, rows),
                         Vector("amg::residual", rows.second - rows.first),
                         preconditioner_->input(count(blocks_)),
                         {}});
    }
  }

  /// Sizes are squared norms, weighted by the inverse diagonal so that both blocks and all elements count.
  SolveReport solve(const Vector& rhs, const Vector& x, double negligible) override {
    const double rhs_size = total([&](const Block& block) { return block.load(rhs, x); });
    const double floor = least_weight_ * negligible * negligible;
    if (rhs_size <= floor) {
      Kokkos::deep_copy(x, 0);
      return {true, 0, 0};
    }
    if (!std::isfinite(rhs_size)) return {false, 0, rhs_size};
    const double goal = std::max(options_.tolerance * options_.tolerance * rhs_size, floor);

    matrix_->apply(direction_, product_);
    double size = total([&](const Block&block) { return block.start(rhs); }), rho = HUGE_VAL, alpha = 0;
    int iterations = 0;
    for (; size > goal && iterations < options_.max_iterations; ++iterations) {
      const double earlier_rho = std::exchange(rho, precondition());
      for (const Block& block : blocks_) block.move_and_turn(alpha, rho / earlier_rho, x);
      matrix_->apply(direction_, product_);
      alpha = rho / dot(product_, direction_, comm_);
      size = total([&](const Block& block) { return block.descend(alpha); });
    }
    if (iterations > 0) add_scaled(alpha, first_of(direction_, count(x)), x);
    return {size <= goal, iterations, std::sqrt(size / rhs_size)};
  }

  void apply(const Vector& x, const Vector& y) override {
    Kokkos::deep_copy(first_of(direction_, count(x)), x);
    matrix_->apply(direction_, y);
  }

  void product_of_solution(const Vector& rhs, const Vector& /*x*/, const Vector& y) override {
    for (const Block& block : blocks_) block.subtract_residual(rhs, y);
  }

 private:
  double precondition() {
    const std::vector<Singles> corrections = preconditioner_->apply();
    for (int k = 0; k < count(blocks_); ++k) blocks_[k].correction = corrections[k];
    return total([](const Block& block) { return block.residual_times_correction(); });
  }

  template <class Work>
  double total(const Work& work) {
    double sum = 0;
    for (const Block& block : blocks_) sum += work(block);
    return comm_.sum(sum);
  }

  Options options_;
  Comm comm_;
  std::unique_ptr<LinearMap> matrix_;
  double least_weight_ = 0;
  Vector direction_;  // with room for ghosts
  Vector product_;
  std::optional<Preconditioner> preconditioner_;
  std::vector<Block> blocks_;
};

}  // namespace
}  // namespace tawara::amg

TAWARA_PLUGIN(tawara::amg::Amg, "amg",
              "Conjugate gradients with multigrid on MueLu's hierarchy, block by block, for the bidomain.")
