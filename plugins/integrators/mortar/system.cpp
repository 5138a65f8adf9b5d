#include "system.hpp"

#include "tawara/linear/sums.hpp"
#include "tawara/linear/vectors.hpp"

#include "lanes.hpp"

namespace tawara::mortar {
namespace {

/// Returns the sum of the entries as they were.
double invert_positive(int rows, const Vector& entries) {
  return sum_of(
      "mortar::invert", rows, KOKKOS_LAMBDA(int i) {
        const double entry = entries(i);
        entries(i) = entry > 0 ? 1 / entry : 0;
        return entry;
      });
}

/// r -= alpha y. Returns this rank's share of the weighted square of r.
double reduce(int rows, double alpha, const ConstVector& y, const ConstVector& weights, const Vector& r) {
  return sum_of_slices(
      "mortar::reduce", rows, KOKKOS_LAMBDA(int i) {
        const Lanes left = load(&r(i)) - alpha * load(&y(i));
        store(left, &r(i));
        return load(&weights(i)) * left * left;
      });
}

/// x += alpha p, and then p = weights r + beta p.
void turn(int rows, double alpha, double beta, const ConstVector& weights, const ConstVector& r,
          const Vector& p, const Vector& x) {
  for_each(
      "mortar::turn", rows / lane_count, KOKKOS_LAMBDA(int item) {
        const int i = item * lane_count;
        const Lanes old = load(&p(i));
        store(load(&x(i)) + alpha * old, &x(i));
        store(load(&weights(i)) * load(&r(i)) + beta * old, &p(i));
      });
}

/// to = a x + b y
void blend(int rows, double a, const ConstVector& x, double b, const ConstVector& y, const Vector& to) {
  for_each(
      "mortar::blend", rows, KOKKOS_LAMBDA(int i) { to(i) = a * x(i) + b * y(i); });
}

/// Replaces the oldest change by a guess at the next, from the cubic through all four, and puts it first.
void extrapolate(int rows, std::array<Vector, Potentials::remembered>& changes) {
  const Vector a = changes[0], b = changes[1], c = changes[2], d = changes[3];
  for_each(
      "mortar::extrapolate", rows, KOKKOS_LAMBDA(int i) { d(i) = 4 * (a(i) + c(i)) - 6 * b(i) - d(i); });
  changes = {d, a, b, c};
}

}  // namespace

void System::Options::declare(Parameters& p) {
  p.add("tolerance", tolerance, "Of the residual, relative to one step's diffusion")
      .between(1e-15, 0.1)
      .defaults_to(1e-5);
  p.add("max_iterations", max_iterations, "The run stops if a step needs more").at_least(1).defaults_to(1000);
}

System::System(const Options& options, double theta, Blocks& blocks, Switching& q)
    : options_(options), theta_(theta), blocks_(blocks), q_(q) {}

void System::arrange(const Layout& layout) {
  blocks_.arrange(layout);
  q_.arrange(layout);
  comm_ = layout.parts().comm();
  rows_ = layout.own_end();
  has_weights_ = false;
  for (Vector* work : {&weights_, &continuous_v_, &residual_, &direction_, &product_}) {
    if (count(*work) < layout.size()) *work = Vector("mortar::work", layout.size() + layout.size() / 2);
  }
}

void System::prepare(double tau) {
  if (tau != tau_) blocks_.set_stiffness_factor(theta_ * tau);
  if (tau == tau_ && has_weights_) return;
  tau_ = tau;
  has_weights_ = true;
  blocks_.diagonal(weights_);
  q_.condense_diagonal(weights_);
  // The weighted square of the residual that an error of 1e-10 mV in every unknown would leave.
  negligible_ = 1e-20 * comm_.sum(invert_positive(rows_, weights_));
}

SolveReport System::diffuse(double tau, Potentials& potentials) {
  prepare(tau);
  const Vector& v = potentials.v;
  blend(rows_, 1, v, 0, v, continuous_v_);
  q_.apply(continuous_v_);

  // With S = M + theta tau A and u = Q v_M, the change has the right-hand side Q^T (M v / theta - S w),
  // where w = u + (1 / theta - 1) v.
  if (theta_ < 1) blend(rows_, 1, continuous_v_, 1 / theta_ - 1, v, direction_);
  blocks_.apply(theta_ < 1 ? direction_ : continuous_v_, product_);
  blocks_.apply_mass(v, residual_);
  blend(rows_, 1 / theta_, residual_, -1, product_, residual_);
  q_.apply_transposed(residual_);

  extrapolate(rows_, potentials.changes);
  const SolveReport report = solve(potentials.changes[0]);
  if (std::isfinite(report.relative_residual)) blend(rows_, 1, continuous_v_, 1, potentials.changes[0], v);
  return report;
}

/// The right-hand side is in the residual, and the guess in x. Directions are passed through Q before they
/// are added to x, so x comes out with its slaves filled in.
SolveReport System::solve(const Vector& x) {
  const double initial = comm_.sum(reduce(rows_, 0, product_, weights_, residual_));
  if (!std::isfinite(initial)) return {false, 0, initial};
  if (initial <= negligible_) {
    Kokkos::deep_copy(x, 0);
    return {true, 0, 0};
  }
  const auto multiply = [&](const Vector& p) {
    q_.apply(p);
    const double energy = blocks_.apply(p, product_);
    q_.apply_transposed(product_);
    return energy;
  };
  const double goal = std::max(initial * options_.tolerance * options_.tolerance, negligible_);
  multiply(x);
  double size = comm_.sum(reduce(rows_, 1, product_, weights_, residual_));
  double alpha = 0, beta = 0;
  int iterations = 0;
  for (; size > goal && iterations < options_.max_iterations; ++iterations) {
    turn(rows_, alpha, beta, weights_, residual_, direction_, x);
    alpha = size / comm_.sum(multiply(direction_));
    const double before = std::exchange(size, comm_.sum(reduce(rows_, alpha, product_, weights_, residual_)));
    beta = size / before;
  }
  add_scaled(alpha, first_of(direction_, rows_), x);
  return {size <= goal, iterations, std::sqrt(size / initial)};
}

}  // namespace tawara::mortar
