#include "tawara/linear/eigenvalue.hpp"

#include <utility>

#include "tawara/linear/vectors.hpp"
#include "tawara/support/hash.hpp"

namespace tawara {
namespace {

/// Of a symmetric tridiagonal matrix, by bisection: x is above every eigenvalue if x - T is positive
/// definite.
double largest_of_tridiagonal(const std::vector<double>& diagonal, const std::vector<double>& beside) {
  const auto is_above_all = [&](double x) {
    double pivot = 1;
    for (int i = 0; i < count(diagonal) && pivot > 0; ++i) {
      pivot = x - diagonal[i] - (i > 0 ? beside[i - 1] * beside[i - 1] / pivot : 0);
    }
    return pivot > 0;
  };
  double low = 0, high = 0;
  for (int i = 0; i < count(diagonal); ++i) high = std::max(high, 3 * std::max(diagonal[i], beside[i]));
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (is_above_all(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

double largest_eigenvalue(const Mesh& mesh, const NodalAction& apply_k, const NodalAction& solve_m,
                          double bound) {
  constexpr int most_steps = 200, steps_between_checks = 15;
  const int owned = mesh.owned_node_count();
  std::vector<double> start(owned);
  for (int node = 0; node < owned; ++node) start[node] = random_fraction(0, mesh.node_id(node)) - 0.5;

  // The Lanczos vectors q are kept together with p = M q, so that M is only ever solved with.
  Vector p = to_device("tawara::lanczos p", start);
  Vector older_p("tawara::lanczos older p", owned);
  const Vector q("tawara::lanczos q", mesh.node_count());
  const Vector k_q("tawara::lanczos K q", owned);
  std::vector<double> diagonal, beside;
  double estimate = 0;
  for (int step = 0; step <= most_steps; ++step) {
    Kokkos::deep_copy(q, 0);
    solve_m(p, first_of(q, owned));
    const double length = std::sqrt(std::max(0.0, dot(p, q, mesh.comm())));
    if (step > 0) beside.push_back(length);
    if (step == most_steps || (step > 0 && length <= 1e-8 * diagonal[0])) break;
    // On an irregular mesh the fastest mode stands apart, and is found early.
    if (step > 0 && step % steps_between_checks == 0) {
      const double earlier = std::exchange(estimate, largest_of_tridiagonal(diagonal, beside));
      if (estimate >= 0.99 * bound) return bound;
      if (estimate - earlier <= 1e-6 * estimate) break;
    }
    combine(0, p, 1 / length, q);
    combine(0, p, 1 / length, p);
    apply_k(q, k_q);
    diagonal.push_back(dot(k_q, q, mesh.comm()));
    combine(1, k_q, -length, older_p);
    add_scaled(-diagonal.back(), p, older_p);
    std::swap(p, older_p);
  }
  return largest_of_tridiagonal(diagonal, beside);
}

}  // namespace tawara
