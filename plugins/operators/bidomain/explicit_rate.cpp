#include "explicit_rate.hpp"

#include <fmt/core.h>

#include "tawara/linear/eigenvalue.hpp"

namespace tawara::bidomain {
namespace {

void multiply(const ConstVector& a, const ConstVector& b, const Vector& product) {
  for_each(
      "bidomain::divide by mass", count(a), KOKKOS_LAMBDA(int i) { product(i) = a(i) * b(i); });
}

}  // namespace

ExplicitRate::ExplicitRate(const Equations& equations, const Membrane& membrane, Extracellular& extracellular,
                           const std::optional<Recipe<LinearSolver>>& mass_solver)
    : equations_(equations),
      membrane_(membrane),
      extracellular_(extracellular),
      inflow_(make_map(equations.mesh(), equations.parabolic(-1))),
      held_("bidomain::held inflow", equations.mesh().owned_node_count()),
      flow_("bidomain::inflow", held_.extent(0)) {
  extracellular.make_solver();
  const Mesh& mesh = equations.mesh();
  if (mass_solver) {
    mass_solver_ = mass_solver->make({assemble(mesh, equations.mass()), mesh.ghost_links(), mesh.comm()});
    return;
  }
  std::vector<double> inverse = row_sums(mesh, equations.mass());
  for (double& entry : inverse) entry = 1 / entry;
  inverse_mass_ = to_device("bidomain::inverse mass", inverse);
}

void ExplicitRate::hold(double from, double to, const Vector& v, bool solves) {
  if (!extracellular_.electrodes().cover(from, to) && !solves && is_held_) return;
  const Vector nodal = membrane_.at_nodes(v);
  inflow_->apply(nodal, held_);
  combine(-1, extracellular_.solve(nodal), -1, held_);
  is_held_ = true;
}

bool ExplicitRate::divide_by_mass(const Vector& flow, const Vector& rate) {
  if (mass_solver_) return mass_solver_->solve(flow, rate, 0).converged;
  multiply(inverse_mass_, flow, rate);
  return true;
}

void ExplicitRate::find(double time, const Vector& v, const Vector& rate) {
  inflow_->apply(membrane_.at_nodes(v), flow_);
  add_scaled(1, held_, flow_);
  const Vector nodal_rate = first_of(membrane_.at_nodes(rate), count(flow_));
  if (!divide_by_mass(flow_, nodal_rate))
    throw RunError(fmt::format("the operator's mass_solver did not converge at t = {:g} ms", time));
  if (nodal_rate.data() != rate.data()) combine(1, membrane_.at_sites(nodal_rate), 0, rate);
}

double ExplicitRate::decay_bound() {
  // Gershgorin's circles need a diagonal mass. The margin covers the Lanczos estimate, which is low.
  constexpr double margin = 1.01;
  if (mass_solver_) return margin * fastest_decay();
  const BilinearForm mass = equations_.mass();
  if (!decay_bound_) decay_bound_ = make_map(equations_.mesh(), equations_.parabolic(1), &mass)->row_norm();
  return *decay_bound_;
}

double ExplicitRate::fastest_decay() {
  if (!fastest_decay_) {
    const auto stiffness = make_map(equations_.mesh(), equations_.parabolic(1));
    fastest_decay_ = largest_eigenvalue(
        equations_.mesh(), [&](const Vector& x, const Vector& y) { stiffness->apply(x, y); },
        [&](const Vector& flow, const Vector& rate) { divide_by_mass(flow, rate); });
  }
  return *fastest_decay_;
}

void ExplicitRate::save_or_load(Archive& archive) {
  archive.number("is_held", is_held_);
  save_or_load_vector(archive, "held", equations_.mesh().owned_node_ids(), held_);
}

}  // namespace tawara::bidomain
