#include "tawara/linear/linear_map.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/operator.hpp"

#include "gap_junctions.hpp"
#include "hermite.hpp"
#include "survey.hpp"

namespace tawara::purkinje {
namespace {

/// Equation 5 of Lange et al. 2015 for the change of the unknowns: (M + theta dt K) (u' - u) = -dt K u.
class CableSystem : public ImplicitSystem {
 public:
  CableSystem(const Mesh& mesh, const Network& network, const GapJunctions& junctions, double dt,
              double theta)
      : mesh_(mesh),
        network_(network),
        junctions_(junctions),
        implicit_dt_(theta * dt),
        right_(make_stored_map(hermite_matrix(network, mesh, 0, -dt), mesh.comm(), network.links)),
        unknowns_("purkinje::unknowns", network.branches.size()) {}

  SparseMatrix matrix() const override { return hermite_matrix(network_, mesh_, 1, implicit_dt_); }
  const GhostLinks& ghost_links() const override { return network_.links; }
  std::string default_solver() const override { return "solvers/direct"; }
  int node_of(int row) const override { return network_.node_of(row); }

  void right_hand_side(double /*time*/, const Vector& v, const Vector& rhs) override {
    junctions_.unknowns_from_cells(v, unknowns_);
    right_->apply(unknowns_, rhs);
  }

  void accept(const ConstVector& change, const Vector& v) override {
    junctions_.cells_from_unknowns(unknowns_, change, v);
  }

 private:
  const Mesh& mesh_;
  const Network& network_;
  const GapJunctions& junctions_;
  double implicit_dt_;
  std::unique_ptr<LinearMap> right_;
  Vector unknowns_;
};

/// The cells' potentials determine those of the junctions and the currents, so it keeps no state.
class PurkinjeCable : public Operator {
 public:
  using Options = purkinje::Options;

  static Traits traits(const Options& /*options*/) { return {{}, {feature::implicit_diffusion}}; }

  PurkinjeCable(const Options& options, const Context& context)
      : mesh_(context.mesh),
        network_(options, mesh_, context.tissue),
        junctions_(network_, options.section()),
        potentials_("purkinje::potentials", mesh_.node_count()),
        currents_("purkinje::currents", mesh_.node_count()) {
    warn_of_long_segments(network_, mesh_, context.log);
  }

  Sites sites() const override { return network_.sites(); }
  std::vector<double> capacitances() const override { return network_.capacitances; }

  std::unique_ptr<ImplicitSystem> implicit_system(double dt, double theta) override {
    return std::make_unique<CableSystem>(mesh_, network_, junctions_, dt, theta);
  }

  std::vector<std::string> recordable_on_request() const override { return {gap_current}; }

  ConstVector at_nodes(const std::string& name, const ConstVector& v) const override {
    if (name == gap_current) {
      junctions_.currents_from_cells(v, currents_);
      return currents_;
    }
    junctions_.potentials_from_cells(v, potentials_);
    return potentials_;
  }

  void report(Summary& summary) const override { report_network(network_, mesh_, summary); }

 private:
  static constexpr const char* gap_current = "i_gap";

  const Mesh& mesh_;
  Network network_;
  GapJunctions junctions_;
  Vector potentials_;
  Vector currents_;
};

}  // namespace
}  // namespace tawara::purkinje

TAWARA_PLUGIN(
    tawara::purkinje::PurkinjeCable, "purkinje_cable",
    "A network of fibers with explicit gap junctions, by cubic Hermite elements (Lange et al. 2015).")
