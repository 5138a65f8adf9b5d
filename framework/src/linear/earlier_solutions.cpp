#include "tawara/linear/earlier_solutions.hpp"

#include <algorithm>

#include "tawara/linear/vectors.hpp"

namespace tawara {
namespace {

/// So few rows of each vector that they stay in the first cache while every solution passes by.
constexpr int block = 512;

int blocks_in(int rows) { return (rows + block - 1) / block; }

/// For each block of rows and each solution, its products with two vectors.
struct Overlaps {
  ConstVector solutions, first, second;
  int rows, kept;
  Vector sums;

  KOKKOS_FUNCTION void operator()(int item) const {
    constexpr int lanes = 16;
    const int begin = item / kept * block, length = rows - begin < block ? rows - begin : block;
    const double* x = solutions.data() + static_cast<std::size_t>(item % kept) * rows + begin;
    for (int which = 0; which < 2; ++which) {
      const double* y = (which == 0 ? first : second).data() + begin;
      double partial[lanes] = {}, sum = 0;
      int i = 0;
      for (; i + lanes <= length; i += lanes) {
        for (int lane = 0; lane < lanes; ++lane) partial[lane] += x[i + lane] * y[i + lane];
      }
      for (; i < length; ++i) sum += x[i] * y[i];
      for (const double part : partial) sum += part;
      sums(2 * item + which) = sum;
    }
  }
};

void superpose(const ConstVector& solutions, const ConstVector& coefficients, int kept, const Vector& x) {
  constexpr int each = device_is_host ? block : 1;
  const int rows = count(x);
  for_each(
      "tawara::superpose solutions", (rows + each - 1) / each, KOKKOS_LAMBDA(int item) {
        const int begin = item * each, length = rows - begin < each ? rows - begin : each;
        double* __restrict out = &x(begin);
        for (int i = 0; i < length; ++i) out[i] = 0;
        for (int slot = 0; slot < kept; ++slot) {
          const double* __restrict in = solutions.data() + static_cast<std::size_t>(slot) * rows + begin;
          const double factor = coefficients(slot);
          for (int i = 0; i < length; ++i) out[i] += factor * in[i];
        }
      });
}

}  // namespace

EarlierSolutions::EarlierSolutions(const Comm& comm, std::vector<GlobalId> ids, int capacity)
    : comm_(comm),
      ids_(std::move(ids)),
      capacity_(capacity),
      solutions_("tawara::earlier solutions", ids_.size() * capacity),
      newest_product_("tawara::newest product", ids_.size()),
      gram_(capacity * capacity),
      partial_sums_("tawara::overlaps", 2 * capacity * blocks_in(count(ids_))),
      coefficients_("tawara::coefficients", capacity) {}

Vector EarlierSolutions::solution(int slot) const {
  return Kokkos::subview(solutions_, Kokkos::make_pair(slot * ids_.size(), (slot + 1) * ids_.size()));
}

SolveReport EarlierSolutions::solve(LinearSolver& solver, const Vector& rhs, const Vector& x,
                                    double negligible) {
  const int rows = count(ids_), items = blocks_in(rows) * kept();
  for_each("tawara::overlaps", items,
           Overlaps{solutions_, rhs, newest_product_, rows, kept(), partial_sums_});
  const std::vector<double> parts = to_host(first_of(partial_sums_, 2 * items));
  std::vector<double> sums(2 * kept()), overlaps;
  for (int k = 0; k < count(parts); ++k) sums[k % count(sums)] += parts[k];
  comm_.sum_each(sums);
  for (int slot = 0; slot < kept(); ++slot) {
    overlaps.push_back(sums[2 * slot]);
    gram_[slot * capacity_ + slot_of(0)] = gram_[slot_of(0) * capacity_ + slot] = sums[2 * slot + 1];
  }
  copy_to_device(coefficients(overlaps), coefficients_);
  superpose(solutions_, coefficients_, kept(), x);

  const SolveReport outcome = solver.solve(rhs, x, negligible);
  // A guess that was good enough adds nothing to the others.
  if (outcome.converged && outcome.iterations > 0) {
    ++added_;
    Kokkos::deep_copy(solution(slot_of(0)), x);
    solver.product_of_solution(rhs, x, newest_product_);
  }
  return outcome;
}

/// By elimination from the newest to the oldest, leaving out any that the newer ones span but for rounding.
std::vector<double> EarlierSolutions::coefficients(const std::vector<double>& overlaps) const {
  constexpr double spanned = 1e-12;
  std::vector<double> gram = gram_, rest = overlaps, result(kept());
  const auto entry = [&](int a, int b) -> double& { return gram[slot_of(a) * capacity_ + slot_of(b)]; };
  std::vector<int> used;
  for (int age = 0; age < kept(); ++age) {
    if (!(entry(age, age) > spanned * gram_[slot_of(age) * (capacity_ + 1)])) continue;
    used.push_back(age);
    for (int older = age + 1; older < kept(); ++older) {
      const double factor = entry(older, age) / entry(age, age);
      for (int k = age; k < kept(); ++k) entry(older, k) -= factor * entry(age, k);
      rest[slot_of(older)] -= factor * rest[slot_of(age)];
    }
  }
  for (auto age = used.rbegin(); age != used.rend(); ++age) {
    double left = rest[slot_of(*age)];
    for (int older = *age + 1; older < kept(); ++older) left -= entry(*age, older) * result[slot_of(older)];
    result[slot_of(*age)] = left / entry(*age, *age);
  }
  return result;
}

void EarlierSolutions::save_or_load(Archive& archive) {
  archive.number("added", added_);
  archive.shared("gram", gram_);
  for (int slot = 0; slot < kept(); ++slot)
    save_or_load_vector(archive, std::to_string(slot), ids_, solution(slot));
  save_or_load_vector(archive, "newest_product", ids_, newest_product_);
}

}  // namespace tawara
