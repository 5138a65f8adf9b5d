#include "tawara/simulation/implicit_diffusion.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"

namespace tawara {

ImplicitDiffusion::ImplicitDiffusion(Domain& domain, double dt, const LateRecipe<LinearSolver>& solver,
                                     double theta)
    : domain_(domain),
      theta_(theta),
      system_(domain.spatial_operator().implicit_system(dt, theta)),
      recipe_(solver.or_fragment(system_->default_solver())) {
  prepare(dt);
  rhs_ = Vector("tawara::right-hand side", row_ids_.size());
  solution_ = Vector("tawara::solution", row_ids_.size());
  if (!earlier_) older_solution_ = Vector("tawara::older solution", row_ids_.size());
}

void ImplicitDiffusion::prepare(double dt) {
  const Comm& comm = domain_.mesh().comm();
  if (dt_ > 0) system_ = domain_.spatial_operator().implicit_system(dt, theta_);
  const SparseMatrix matrix = system_->matrix();
  dt_ = dt;
  row_ids_.assign(matrix.column_ids.begin(), matrix.column_ids.begin() + matrix.row_count());
  negligible_residual_ = negligible_residual(matrix, comm);
  solver_.reset();
  solver_ = recipe_.make({matrix, system_->ghost_links(), comm, system_->leading_rows()});
  if (system_->solutions_to_keep() > 0) earlier_.emplace(comm, row_ids_, system_->solutions_to_keep());
}

void ImplicitDiffusion::step(double time, double dt) {
  // A solver fed with NaN would take the blame for the cells.
  domain_.require_sound(time + dt);
  const Timed timed(domain_.timers().diffusion);
  if (dt != dt_) prepare(dt);
  system_->right_hand_side(time, domain_.voltage(), rhs_);
  if (!earlier_) {
    combine(2, solution_, -1, older_solution_);
    std::swap(solution_, older_solution_);
  }
  const SolveReport outcome = earlier_ ? earlier_->solve(*solver_, rhs_, solution_, negligible_residual_)
                                       : solver_->solve(rhs_, solution_, negligible_residual_);
  if (!outcome.converged) fail(time, outcome);
  system_->accept(solution_, domain_.voltage());
  ++solves_;
  iterations_ += outcome.iterations;
}

void ImplicitDiffusion::fail(double time, const SolveReport& outcome) {
  const Vector residual("tawara::residual", row_ids_.size());
  solver_->apply(solution_, residual);
  add_scaled(-1, rhs_, residual);
  std::vector<double> sizes = to_host(residual);
  for (double& size : sizes) size = std::isnan(size) ? HUGE_VAL : std::abs(size);
  const auto worst = std::max_element(sizes.begin(), sizes.end());
  std::string place;
  if (!sizes.empty())
    place = domain_.describe_node(system_->node_of(static_cast<int>(worst - sizes.begin())));
  const Comm& comm = domain_.mesh().comm();
  comm.broadcast(place, comm.rank_of_min(sizes.empty() ? 1 : -*worst));
  throw RunError(recipe_.place().placed(fmt::format(
      "the solver did not converge in the step from t = {:g} ms: after {} iterations the relative residual "
      "is {:.2g}, largest at {}. Allow more iterations, or try another preconditioner or a shorter dt.",
      time, outcome.iterations, outcome.relative_residual, place)));
}

void ImplicitDiffusion::report(Summary& summary) const {
  if (solves_ == 0) return;
  summary.set({"integrator", "mean_iterations"},
              static_cast<double>(iterations_) / static_cast<double>(solves_));
}

void ImplicitDiffusion::save_or_load(Archive& archive) {
  if (earlier_) {
    // The solutions belong to the matrix of one length of step.
    double dt = dt_;
    archive.number("dt", dt);
    if (dt != dt_) prepare(dt);
    earlier_->save_or_load_as("earlier", archive);
  } else {
    save_or_load_vector(archive, "solution", row_ids_, solution_);
    save_or_load_vector(archive, "older_solution", row_ids_, older_solution_);
  }
  archive.number("solves", solves_);
  archive.number("iterations", iterations_);
}

}  // namespace tawara
