#include <fmt/core.h>

#include "tawara/linear/eigenvalue.hpp"
#include "tawara/linear/solver_choice.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"

#include "systems.hpp"

namespace tawara::monodomain {
namespace {

enum class MassKind { lumped, consistent, blended, corrected };

/// Lumped and consistent masses disperse equally and oppositely, so half of each is of fourth order.
double consistent_share(MassKind kind) {
  if (kind == MassKind::blended) return 0.5;
  return kind == MassKind::consistent ? 1 : 0;
}

void negate_and_multiply(const ConstVector& by, const Vector& x) {
  for_each(
      "monodomain::multiply", count(by), KOKKOS_LAMBDA(int i) { x(i) *= -by(i); });
}

void divide(const ConstVector& x, const ConstVector& by, const Vector& quotient) {
  for_each(
      "monodomain::divide", count(by), KOKKOS_LAMBDA(int i) { quotient(i) = x(i) / by(i); });
}

class Monodomain : public Operator {
 public:
  struct Options {
    MassKind mass = MassKind::lumped;
    Precision precision = Precision::full;
    SolverChoice mass_solver;

    void declare(Parameters& p) {
      p.choice("mass", mass,
               {{"lumped", MassKind::lumped},
                {"consistent", MassKind::consistent},
                {"blended", MassKind::blended},
                {"corrected", MassKind::corrected}},
               "On coarse meshes a lumped mass conducts too slowly and a consistent one too fast. A blended "
               "one is their mean; a corrected one errs least, and needs no solve in explicit steps")
          .defaults_to("lumped");
      p.choice("precision", precision, {{"double", Precision::full}, {"mixed", Precision::mixed}},
               "Mixed stores conductances in single precision, which is quicker on large meshes")
          .defaults_to("double");
      p.add("mass_solver", mass_solver,
            "For explicit steps with a consistent or blended mass; solvers/parabolic if left out");
    }
  };

  static Traits traits(const Options& options) {
    if (options.mass == MassKind::corrected)
      return {{}, {feature::explicit_diffusion, feature::implicit_diffusion}};
    return {{}, {feature::explicit_diffusion, feature::implicit_diffusion, feature::element_matrices}};
  }

  Monodomain(Options options, const Context& context)
      : options_(std::move(options)),
        mesh_(context.mesh),
        forms_{mesh_, context.tissue, consistent_share(options_.mass)} {
    if (mesh_.facts().dimension == 0) return;
    mesh_.comm().together([&] { forms_.require_conductivities(); });
    if (options_.mass != MassKind::corrected) return;
    corrected_ = make_corrected_diffusion(mesh_, forms_.medium(), options_.precision);
    last_rate_ = Vector("monodomain::last rate", mesh_.owned_node_count());
  }

  Sites sites() const override { return Sites::at_nodes(mesh_); }

  void diffusion_rate(double time, const Vector& v, const Vector& rate) override {
    if (corrected_) return corrected_->rate(v, rate);
    prepare_explicit();
    if (!rate_needs_solve()) return rate_map_->apply(v, rate);
    rate_map_->apply(v, flux_);
    if (!mass_solver_->solve(flux_, rate, 0).converged) {
      throw RunError(fmt::format("the operator's mass_solver did not converge at t = {:g} ms", time));
    }
  }

  bool rate_needs_solve() const override { return forms_.consistent_share > 0; }

  IncrementalMap* incremental_diffusion() override {
    if (corrected_ || rate_needs_solve()) return nullptr;
    prepare_explicit();
    return rate_map_->incremental();
  }

  double decay_bound() override {
    if (corrected_) return corrected_->decay_bound();
    prepare_explicit();
    // Gershgorin's circles need a diagonal mass. The margin covers the Lanczos estimate, which is low.
    constexpr double margin = 1.01;
    return rate_needs_solve() ? margin * fastest_decay() : rate_map_->row_norm();
  }

  double fastest_decay() override {
    if (!fastest_decay_) fastest_decay_ = rate_needs_solve() ? decay_by_solves() : decay_by_rates();
    return *fastest_decay_;
  }

  std::unique_ptr<ImplicitSystem> implicit_system(double dt, double theta) override {
    if (corrected_)
      return std::make_unique<CorrectedSystem>(*corrected_, last_rate_, mesh_.node_count(), dt, theta);
    return std::make_unique<ThetaSystem>(forms_, dt, theta, options_.precision);
  }

  BilinearForm element_form(double mass, double stiffness) const override {
    return forms_.sum(mass, stiffness);
  }

  std::vector<double> capacitances() const override {
    return corrected_ ? corrected_->masses() : row_sums(mesh_, forms_.sum(1, 0));
  }

  void save_or_load(Archive& archive) override {
    if (corrected_) save_or_load_vector(archive, "last_rate", mesh_.owned_node_ids(), last_rate_);
  }

 private:
  double decay_by_rates() {
    const ConstVector masses = to_device("monodomain::masses", capacitances());
    return largest_eigenvalue(
        mesh_,
        [&](const Vector& x, const Vector& y) {
          diffusion_rate(0, x, y);
          negate_and_multiply(masses, y);
        },
        [&](const Vector& rhs, const Vector& x) { divide(rhs, masses, x); },
        corrected_ ? corrected_->decay_bound() : HUGE_VAL);
  }

  double decay_by_solves() {
    prepare_explicit();
    return largest_eigenvalue(
        mesh_,
        [&](const Vector& x, const Vector& y) {
          rate_map_->apply(x, y);
          combine(0, y, -1, y);
        },
        [&](const Vector& rhs, const Vector& x) { mass_solver_->solve(rhs, x, 0); });
  }

  /// Left until needed, since an implicit run never needs it.
  void prepare_explicit() {
    if (rate_map_) return;
    const BilinearForm mass = forms_.sum(1, 0);
    rate_map_ =
        make_flux_map(mesh_, forms_.sum(0, -1), rate_needs_solve() ? nullptr : &mass, options_.precision);
    if (!rate_needs_solve()) return;
    flux_ = Vector("monodomain::flux", mesh_.owned_node_count());
    mass_solver_ = options_.mass_solver.or_fragment(parabolic_solver)
                       .make({assemble(mesh_, mass), mesh_.ghost_links(), mesh_.comm()});
  }

  Options options_;
  const Mesh& mesh_;
  Forms forms_;
  std::unique_ptr<CorrectedDiffusion> corrected_;
  Vector last_rate_;                     // of the corrected diffusion's implicit steps
  std::unique_ptr<LinearMap> rate_map_;  // otherwise -K, already divided by M if that is lumped
  std::unique_ptr<LinearSolver> mass_solver_;
  Vector flux_;
  std::optional<double> fastest_decay_;
};

}  // namespace
}  // namespace tawara::monodomain

TAWARA_PLUGIN(tawara::monodomain::Monodomain, "monodomain",
              "The monodomain equation, by linear finite elements.")
