#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tawara/fem/assemble.hpp"
#include "tawara/linear/sparse_matrix.hpp"
#include "tawara/support/archive.hpp"
#include "tawara/support/log.hpp"
#include "tawara/tissue/sites.hpp"
#include "tawara/tissue/stimuli.hpp"

namespace tawara {

class IncrementalMap;
class Summary;

/// The linear system of one implicit diffusion step. Its unknowns are the operator's own affair: they may be
/// changes of V, two potentials, or potentials with their slopes.
class ImplicitSystem {
 public:
  virtual ~ImplicitSystem() = default;

  virtual SparseMatrix matrix() const = 0;
  virtual const GhostLinks& ghost_links() const = 0;

  /// The fragment of configs/ with the solver that suits the matrix.
  virtual std::string default_solver() const = 0;

  /// For the step that starts at `time` from V.
  virtual void right_hand_side(double time, const Vector& v, const Vector& rhs) = 0;

  /// Takes V, and whatever else the operator keeps, from the solution.
  virtual void accept(const ConstVector& solution, const Vector& v) = 0;

  /// The owned node that an unknown belongs to.
  virtual int node_of(int row) const { return row; }

  /// How many of this rank's rows, the first ones, are of a parabolic equation coupled to an elliptic one.
  virtual int leading_rows() const { return 0; }

  /// Each solve starts from its projection onto so many earlier solutions; if none, from an extrapolation.
  virtual int solutions_to_keep() const { return 0; }
};

/// The spatial equations on a mesh. It implements the parts that go with the features that it offers.
/// V is given at its sites, with room for ghosts.
class Operator : public Stateful {
 public:
  using Interface = Operator;
  static constexpr const char* kind = "operator";

  /// All of it outlives the operator.
  struct Context {
    const Mesh& mesh;
    const Tissue& tissue;
    Stimuli& stimuli;
    Log& log;
  };

  virtual Sites sites() const = 0;

  /// Explicit diffusion: dV/dt at each site. What `rate` holds on entry may serve as a first guess.
  virtual void diffusion_rate(double time, const Vector& v, const Vector& rate);

  /// Explicit diffusion: whether `diffusion_rate` solves a linear system, so that an implicit step costs
  /// less.
  virtual bool rate_needs_solve() const { return false; }

  /// Explicit diffusion: substeps from `from` to `to` follow, through which the operator may hold what is
  /// costly to find. Unless `after_cells`, diffusion was the last to change V. An integrator need not call
  /// it.
  virtual void begin_diffusion(double /*from*/, double /*to*/, const Vector& /*v*/, bool /*after_cells*/) {}

  /// Explicit diffusion: the matrix that gives `diffusion_rate` from V, if the operator has one. An
  /// integrator can then spare the tissue that is far from any wave.
  virtual IncrementalMap* incremental_diffusion() { return nullptr; }

  /// Explicit diffusion: a cheap upper bound on the fastest decay rate, in 1/ms.
  virtual double decay_bound();

  /// Explicit diffusion: the fastest decay rate itself. Forward Euler is stable up to 2 over this.
  virtual double fastest_decay() { return decay_bound(); }

  /// Implicit diffusion: a step of the theta method, where 1 is backward Euler and 1/2 Crank-Nicolson.
  virtual std::unique_ptr<ImplicitSystem> implicit_system(double dt, double theta);

  /// Element matrices: a weighted sum of M and K in M dV/dt = -K V, for methods that assemble their own
  /// system.
  virtual BilinearForm element_form(double mass, double stiffness) const;

  /// For each owned node, the charge that the tissue gains when V rises by 1 mV at all the node's sites, so
  /// that diffusion keeps the total. In uF; on a sheet per mm of thickness, on a cable per mm^2 of section.
  /// An operator may leave it empty if it is the lumped mass of linear elements.
  virtual std::vector<double> capacitances() const { return {}; }

  /// What observers can record at the nodes, "v" first.
  virtual std::vector<std::string> recordable() const { return {"v"}; }

  /// What observers can record besides, if the user names it.
  virtual std::vector<std::string> recordable_on_request() const { return {}; }

  /// One of either, at the owned nodes at least. It may cost a solve: every rank must ask, and only when the
  /// values are needed.
  virtual ConstVector at_nodes(const std::string& /*name*/, const ConstVector& v) const { return v; }

  /// Adds its figures under "operator".
  virtual void report(Summary& /*summary*/) const {}
};

}  // namespace tawara
