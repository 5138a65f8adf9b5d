#include "multigrid.hpp"

#include <algorithm>
#include <cmath>

#include "tawara/linear/diagonal.hpp"
#include "tawara/linear/sums.hpp"
#include "tawara/support/hash.hpp"

#include "../coarsening.hpp"
#include "block.hpp"

namespace tawara::amg {
namespace {

/// Coarsening ends below the first number of rows. If it stalls above the second, that level is only
/// smoothed.
constexpr int few_rows = 150, most_dense_rows = 1500;

/// The smoother damps the eigenvalues from the highest down to this share of it.
constexpr double smoothed_share = 0.18;

/// A polynomial alone must leave no more than this of any error, with at most this degree.
constexpr double polynomial_error = 0.3, highest_degree = 8;

/// The eigenvalue farthest from `shift`, by the power method. It falls a little short.
double farthest_eigenvalue(SingleMatrix& matrix, const std::vector<double>& diagonal, double shift,
                           const Comm& comm) {
  constexpr int rounds = 40;
  const int rows = count(diagonal), room = SingleMatrix::room_for(matrix.column_count());
  const GlobalId first = comm.total_before(rows);
  std::vector<float> start(room);
  for (int row = 0; row < rows; ++row)
    start[row] =
        static_cast<float>((random_fraction(0, first + row) - 0.5) / std::sqrt(diagonal[row] + 1e-30));
  Singles x = to_device("amg::power iterate", start), y("amg::power product", room);
  const ConstVector weights = to_device("amg::diagonal", diagonal);
  double length = 1;
  for (int round = 0; round < rounds && length > 0; ++round) {
    const auto scale = static_cast<float>(1 / length);
    matrix.apply({scale, x}, {-scale * static_cast<float>(shift), x}, {0, x}, y);
    length = std::sqrt(comm.sum(sum_of(
        "amg::length", rows, KOKKOS_LAMBDA(int i) { return weights(i) * y(i) * y(i); })));
    std::swap(x, y);
  }
  return shift > 0 ? shift - length : length;
}

}  // namespace

Multigrid::Level::Level(const LinkedMatrix& source, const Comm& comm)
    : matrix(scaled(source, comm, diagonal_of(source.matrix)), comm), diagonal(diagonal_of(source.matrix)) {
  constexpr double margin = 1.1;
  highest = margin * std::max(1.0, farthest_eigenvalue(matrix, diagonal, 0, comm));
  make_room(matrix.column_count());
}

void Multigrid::Level::make_room(int entries) {
  if (SingleMatrix::room_for(entries) <= count(b)) return;
  for (Singles* vector : {&b, &x, &spare}) *vector = Singles("amg::level", SingleMatrix::room_for(entries));
}

void Multigrid::Level::use_chebyshev(double lowest, int degree) {
  for (int k = 0; k < degree; ++k) {
    // Short and long steps alternate, so that rounding is not magnified.
    const int root = k % 2 == 0 ? k / 2 : degree - 1 - k / 2;
    const double at = std::cos(M_PI * (root + 0.5) / degree);
    steps.push_back(static_cast<float>(2 / (highest + lowest + at * (highest - lowest))));
  }
}

void Multigrid::Level::smooth_from_zero() {
  matrix.apply({-steps[0] * steps[1], b}, {steps[0], b}, {steps[1], b}, x);
  smooth(2);
}

void Multigrid::Level::smooth(int first_step) {
  for (int k = first_step; k < count(steps); ++k) {
    matrix.apply({-steps[k], x}, {1, x}, {steps[k], b}, spare);
    std::swap(x, spare);
  }
}

Multigrid::Multigrid(LinkedMatrix source, const Comm& comm, const Options& options, bool may_be_polynomial) {
  Level& finest = levels_.emplace_back(source, comm);
  if (may_be_polynomial) {
    const double lowest = farthest_eigenvalue(finest.matrix, finest.diagonal, finest.highest, comm);
    const double degree =
        std::acosh(1 / polynomial_error) / std::acosh((finest.highest + lowest) / (finest.highest - lowest));
    if (degree <= highest_degree) {
      finest.use_chebyshev(lowest, std::max(2, static_cast<int>(std::ceil(degree))));
      return;
    }
  }
  std::vector<trilinos::Coarsening> steps;
  if (comm.total(source.matrix.row_count()) > few_rows)
    steps = trilinos::coarsen(source.matrix, comm, few_rows, options.tuning);
  for (trilinos::Coarsening& step : steps) {
    source = std::move(step.coarse);
    Level& coarse = levels_.emplace_back(source, comm);
    Level& fine = levels_[levels_.size() - 2];
    restrictions_.emplace_back(scaled(std::move(step.restriction), comm, coarse.diagonal, &fine.diagonal),
                               comm);
    prolongations_.emplace_back(step.prolongation, comm);
    // A second visit keeps the rate from falling with the number of levels, and costs little on a small one.
    coarse.is_visited_twice = &step != &steps.back() &&
                              5 * comm.total(count(coarse.diagonal)) < 2 * comm.total(count(fine.diagonal));
    fine.make_room(restrictions_.back().column_count());
    coarse.make_room(prolongations_.back().column_count());
  }
  for (Level& level : levels_) level.use_chebyshev(smoothed_share * level.highest, options.degree);
  if (comm.total(source.matrix.row_count()) <= most_dense_rows) coarsest_.emplace(source, comm);
}

const Singles& Multigrid::cycle(int depth, bool from_zero) {
  Level& level = levels_[depth];
  const bool is_last = depth + 1 == count(levels_);
  if (is_last && coarsest_) {
    coarsest_->solve(level.b, level.x);
    return level.x;
  }
  if (from_zero) {
    level.smooth_from_zero();
  } else {
    level.smooth(0);
  }
  if (is_last) return level.x;

  Level& coarse = levels_[depth + 1];
  level.matrix.apply({-1, level.x}, {1, level.b}, {0, level.b}, level.spare);
  restrictions_[depth].apply({1, level.spare}, {0, coarse.b}, {0, coarse.b}, coarse.b);
  cycle(depth + 1, true);
  if (coarse.is_visited_twice) cycle(depth + 1, false);
  prolongations_[depth].apply({1, coarse.x}, {1, level.x}, {0, level.x}, level.x);
  level.smooth(0);
  return level.x;
}

}  // namespace tawara::amg
