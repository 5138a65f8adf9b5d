#include "coupled_system.hpp"

#include "tawara/linear/diagonal.hpp"

namespace tawara::bidomain {
namespace {

void fill(double factor, const ConstVector& outflow, const ConstVector& currents, const ConstVector& ratios,
          const ConstVector& freedom, const Vector& rhs) {
  const int nodes = count(ratios);
  for_each(
      "bidomain::right-hand side", nodes, KOKKOS_LAMBDA(int i) {
        const double inside = outflow(i), source = currents(i) - inside;
        rhs(i) = -factor * (inside + ratios(i) * source);
        rhs(nodes + i) = factor * freedom(i) * source;
      });
}

}  // namespace

CoupledSystem::CoupledSystem(const Equations& equations, const Membrane& membrane,
                             Extracellular& extracellular, double dt, double theta)
    : equations_(equations),
      membrane_(membrane),
      extracellular_(extracellular),
      dt_(dt),
      theta_(theta),
      nodes_(equations.mesh().owned_node_count()) {
  for (const GhostLink& link : equations.mesh().ghost_links()) {
    GhostLink& both = links_.emplace_back(GhostLink{link.rank, {}, {}});
    for (int unknown = 0; unknown < 2; ++unknown) {
      for (const int node : link.send) both.send.push_back(column_of(node, unknown));
      for (const int node : link.receive) both.receive.push_back(column_of(node, unknown));
    }
  }
}

int CoupledSystem::column_of(int node, int unknown) const {
  const int ghosts = equations_.mesh().node_count() - nodes_;
  return node < nodes_ ? unknown * nodes_ + node : nodes_ + unknown * ghosts + node;
}

SparseMatrix CoupledSystem::matrix() const {
  using Unknown = Equations::Unknown;
  const Mesh& mesh = equations_.mesh();
  const double t = theta_ * dt_;
  SparseMatrix whole;
  whole.column_ids.resize(2 * mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    for (int unknown = 0; unknown < 2; ++unknown)
      whole.column_ids[column_of(node, unknown)] = 2 * mesh.node_id(node) + unknown;
  }
  for (int unknown = 0; unknown < 2; ++unknown) {
    const bool is_v = unknown == 0;
    const SparseMatrix own = is_v ? assemble(mesh, equations_.form(Unknown::v, Unknown::v, t, 1))
                                  : extracellular_.parts().grounded_matrix();
    const SparseMatrix other = assemble(mesh, is_v ? equations_.form(Unknown::v, Unknown::psi, t)
                                                   : equations_.form(Unknown::psi, Unknown::v, t));
    const double own_factor = is_v ? 1 : t;
    const std::vector<double> diagonal = diagonal_of(own);
    for (int row = 0; row < nodes_; ++row) {
      for (int side = 0; side < 2; ++side) {
        const SparseMatrix& block = side == unknown ? own : other;
        for (std::size_t k = block.starts[row]; k < block.starts[row + 1]; ++k) {
          const double value = (side == unknown ? own_factor : 1) * block.values[k];
          // With equal anisotropy the coupling is all rounding.
          if (std::abs(value) <= negligible_entry * own_factor * diagonal[row]) continue;
          whole.columns.push_back(column_of(block.columns[k], side));
          whole.values.push_back(value);
        }
      }
      whole.starts.push_back(whole.columns.size());
    }
  }
  return whole;
}

void CoupledSystem::right_hand_side(double time, const Vector& v, const Vector& rhs) {
  Electrodes& electrodes = extracellular_.electrodes();
  electrodes.cover(time, time + dt_);
  fill(theta_ * dt_, extracellular_.intracellular_outflow(membrane_.at_nodes(v)), electrodes.currents(),
       equations_.ratios(), equations_.freedom(), rhs);
}

void CoupledSystem::accept(const ConstVector& solution, const Vector& v) {
  extracellular_.accept(Kokkos::subview(solution, Kokkos::make_pair(nodes_, 2 * nodes_)),
                        membrane_.at_nodes(v));
  add_scaled(1 / theta_, membrane_.at_sites(solution), v);
}

}  // namespace tawara::bidomain
