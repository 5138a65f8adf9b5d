#include <cmath>

#include "tawara/linear/linear_map.hpp"
#include "tawara/linear/linear_solver.hpp"
#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/plugin.hpp"

#include "first_rank.hpp"
#include "substitution.hpp"

namespace tawara::cholesky {
namespace {

template <class Real>
std::unique_ptr<Substitution> place(const Factors& factors, Placement placement) {
  if (placement == Placement::device)
    return std::make_unique<PlacedSubstitution<Real, Placement::device>>(factors);
  if (placement == Placement::hybrid)
    return std::make_unique<PlacedSubstitution<Real, Placement::hybrid>>(factors);
  return std::make_unique<PlacedSubstitution<Real, Placement::host>>(factors);
}

class Cholesky : public LinearSolver {
 public:
  struct Options {
    std::optional<Placement> placement;
    bool is_mixed = false;
    std::optional<double> tolerance;
    int max_iterations = 0;

    void declare(Parameters& p) {
      p.choice("placement", placement,
               {{"auto", std::nullopt},
                {"host", Placement::host},
                {"hybrid", Placement::hybrid},
                {"device", Placement::device}},
               "All on the host; cells on the device and the solve on the host; or all on the device")
          .defaults_to("auto");
      p.choice("precision", is_mixed, {{"double", false}, {"mixed", true}},
               "If mixed, the factors are kept and applied in single precision")
          .defaults_to("double");
      p.add("tolerance", tolerance,
            "If given, the solution is refined until the relative residual is below it")
          .between(1e-15, 0.1);
      p.add("max_iterations", max_iterations, "The run stops if the tolerance needs more")
          .at_least(1)
          .defaults_to(10);
    }
  };

  Cholesky(const Options& options, const Context& context)
      : options_(options),
        comm_(context.comm),
        matrix_(make_stored_map(context.matrix, comm_, context.links)),
        first_rank_(context.matrix, comm_),
        operand_("cholesky::operand", context.matrix.column_ids.size()),
        residual_("cholesky::residual", context.matrix.row_count()) {
    const Placement placement =
        options.placement.value_or(device_is_host ? Placement::host : Placement::hybrid);
    if (placement == Placement::host && !device_is_host) {
      throw InputError("placement", R"(this build keeps the cells on a device. Choose "hybrid", or use a )"
                                    "build of Tawara for the host.");
    }
    const std::vector<Entry> entries = first_rank_.whole_matrix(context.matrix);
    comm_.on_root([&] {
      const Aim aim = placement == Placement::device ? Aim::few_levels : Aim::few_entries;
      Factors factors = factorize(count(first_rank_.places()), entries, aim);
      for (int& row : factors.order) row = first_rank_.places()[row];
      substitution_ = options.is_mixed ? place<float>(factors, placement) : place<double>(factors, placement);
    });
  }

  SolveReport solve(const Vector& rhs, const Vector& x, double negligible) override {
    substitute(rhs, x);
    if (!options_.tolerance) return {true, 1, 0};
    const double rhs_size = std::sqrt(dot(rhs, rhs, comm_));
    for (int iterations = 1;; ++iterations) {
      apply(x, residual_);
      combine(1, rhs, -1, residual_);
      const double size = std::sqrt(dot(residual_, residual_, comm_));
      const bool converged = size <= std::max(*options_.tolerance * rhs_size, negligible);
      if (converged || iterations == options_.max_iterations)
        return {converged, iterations, size == 0 ? 0 : size / rhs_size};
      substitute(residual_, residual_);
      add_scaled(1, residual_, x);
    }
  }

  void apply(const Vector& x, const Vector& y) override {
    Kokkos::deep_copy(first_of(operand_, count(x)), x);
    matrix_->apply(operand_, y);
  }

 private:
  void substitute(const Vector& rhs, const Vector& x) {
    if (comm_.size() == 1) return substitution_->solve(rhs, x);
    const Vector& whole = first_rank_.gather(rhs);
    if (comm_.is_root()) substitution_->solve(whole, whole);
    first_rank_.scatter(x);
  }

  Options options_;
  Comm comm_;
  std::unique_ptr<LinearMap> matrix_;
  FirstRank first_rank_;
  std::unique_ptr<Substitution> substitution_;  // on the first rank
  Vector operand_;
  Vector residual_;
};

}  // namespace
}  // namespace tawara::cholesky

TAWARA_PLUGIN(
    tawara::cholesky::Cholesky, "cholesky",
    "A sparse factorization, made once on the first rank: for networks and small symmetric systems.")
