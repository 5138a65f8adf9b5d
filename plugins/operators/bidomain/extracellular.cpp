#include "extracellular.hpp"

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"
#include "tawara/output/summary.hpp"

namespace tawara::bidomain {
namespace {

/// out = x + sign c v
void add_ratio_of(const ConstVector& x, double sign, const ConstVector& ratios, const ConstVector& v,
                  const Vector& out) {
  for_each(
      "bidomain::change unknown", count(ratios),
      KOKKOS_LAMBDA(int i) { out(i) = x(i) + sign * ratios(i) * v(i); });
}

void subtract_from(const ConstVector& currents, const ConstVector& freedom, const Vector& outflow) {
  for_each(
      "bidomain::elliptic source", count(freedom),
      KOKKOS_LAMBDA(int i) { outflow(i) = freedom(i) * (currents(i) - outflow(i)); });
}

/// Returns how many entries that changed.
int copy_over(const ConstVector& from, int size, const Vector& to) {
  return sum_over<int>(
      "bidomain::compare v", size, KOKKOS_LAMBDA(int i, int& changed) {
        changed += to(i) != from(i) ? 1 : 0;
        to(i) = from(i);
      });
}

}  // namespace

Extracellular::Extracellular(const Equations& equations, const Stimuli& stimuli, Recipe<LinearSolver> solver)
    : equations_(equations),
      parts_(equations),
      electrodes_(stimuli.injections(), parts_, equations.mesh()),
      recipe_(std::move(solver)),
      psi_("bidomain::psi", equations.mesh().owned_node_count()),
      rhs_("bidomain::elliptic right-hand side", psi_.extent(0)),
      phi_("bidomain::phi_e", equations.mesh().node_count()) {}

void Extracellular::accept(const ConstVector& phi, const ConstVector& v) {
  add_ratio_of(phi, 1, equations_.ratios(), v, psi_);
  holds_observed_ = false;
}

const Vector& Extracellular::intracellular_outflow(const Vector& v) {
  constexpr auto inside = Equations::Unknown::intracellular;
  if (!intracellular_) intracellular_ = make_map(equations_.mesh(), equations_.form(inside, inside, 1));
  intracellular_->apply(v, rhs_);
  return rhs_;
}

void Extracellular::make_solver() {
  if (solver_) return;
  const Mesh& mesh = equations_.mesh();
  const SparseMatrix matrix = parts_.grounded_matrix();
  negligible_residual_ = negligible_residual(matrix, mesh.comm());
  solver_ = recipe_.make({matrix, mesh.ghost_links(), mesh.comm()});
}

void Extracellular::prepare(const Vector& v) {
  make_solver();
  subtract_from(electrodes_.currents(), equations_.freedom(), intracellular_outflow(v));
}

const Vector& Extracellular::solve(const Vector& v) {
  prepare(v);
  const Mesh& mesh = equations_.mesh();
  if (!earlier_) earlier_.emplace(mesh.comm(), mesh.owned_node_ids(), solutions_kept);
  const SolveReport outcome =
      earlier_->solve(*solver_, rhs_, first_of(phi_, count(rhs_)), negligible_residual_);
  require_converged(outcome);
  accept(phi_, v);
  ++solves_;
  iterations_ += outcome.iterations;
  add_scaled(1, first_of(v, count(rhs_)), phi_);
  return intracellular_outflow(phi_);
}

const Vector& Extracellular::observe(const ConstVector& v) {
  if (count(observed_v_) == 0) observed_v_ = Vector("bidomain::observed v", phi_.extent(0));
  const bool has_changed = copy_over(v, count(rhs_), observed_v_) > 0;
  if (!equations_.mesh().comm().any(has_changed || !holds_observed_)) return phi_;

  prepare(observed_v_);
  add_ratio_of(psi_, -1, equations_.ratios(), v, phi_);
  parts_.zero_leaks(phi_);
  require_converged(solver_->solve(rhs_, first_of(phi_, count(rhs_)), negligible_residual_));
  parts_.zero_means(phi_);
  holds_observed_ = true;
  return phi_;
}

void Extracellular::require_converged(const SolveReport& outcome) const {
  if (outcome.converged) return;
  throw RunError(
      recipe_.place().placed(fmt::format("the solver did not converge for phi_e: after {} iterations the "
                                         "relative residual is {:.2g}. Allow more "
                                         "iterations, or try another preconditioner.",
                                         outcome.iterations, outcome.relative_residual)));
}

void Extracellular::report(Summary& summary) const {
  if (solves_ == 0) return;
  summary.set({"operator", "elliptic_solves"}, solves_);
  summary.set({"operator", "mean_iterations"},
              static_cast<double>(iterations_) / static_cast<double>(solves_));
}

void Extracellular::save_or_load(Archive& archive) {
  const Mesh& mesh = equations_.mesh();
  save_or_load_vector(archive, "psi", mesh.owned_node_ids(), psi_);
  electrodes_.save_or_load_as("electrodes", archive);
  archive.number("solves", solves_);
  archive.number("iterations", iterations_);
  if (archive.is_loading()) {
    holds_observed_ = false;
    earlier_.reset();
    if (solves_ > 0) earlier_.emplace(mesh.comm(), mesh.owned_node_ids(), solutions_kept);
  }
  if (solves_ > 0) earlier_->save_or_load_as("earlier", archive);
}

}  // namespace tawara::bidomain
