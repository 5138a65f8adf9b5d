#include <fmt/core.h>

#include "tawara/linear/eigenvalue.hpp"
#include "tawara/linear/linear_map.hpp"
#include "tawara/linear/solver_choice.hpp"
#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/operator.hpp"

namespace tawara {
namespace {

constexpr const char* parabolic_solver = "solvers/parabolic";

/// (M + theta dt K) (V' - V) = -dt K V. Solving for the change makes the tolerance relative to it, not to V.
class ThetaSystem : public ImplicitSystem {
 public:
  ThetaSystem(const Mesh& mesh, BilinearForm left, const BilinearForm& right)
      : mesh_(mesh), left_(std::move(left)), right_(make_map(mesh, right)) {}

  SparseMatrix matrix() const override { return assemble(mesh_, left_); }
  const GhostLinks& ghost_links() const override { return mesh_.ghost_links(); }
  std::string default_solver() const override { return parabolic_solver; }
  void right_hand_side(double /*time*/, const Vector& v, const Vector& rhs) override {
    right_->apply(v, rhs);
  }
  void accept(const ConstVector& change, const Vector& v) override { add_scaled(1, change, v); }

 private:
  const Mesh& mesh_;
  BilinearForm left_;
  std::unique_ptr<LinearMap> right_;
};

void divide(const ConstVector& x, const ConstVector& by, const Vector& quotient) {
  for_each(
      "monodomain::divide", count(by), KOKKOS_LAMBDA(int i) { quotient(i) = x(i) / by(i); });
}

/// M dV/dt = -K V, with M weighted by the capacitance per volume and K by the conductivity.
class Monodomain : public Operator {
 public:
  struct Options {
    Mass mass = Mass::lumped;
    SolverChoice mass_solver;

    void declare(Parameters& p) {
      p.choice("mass", mass, {{"lumped", Mass::lumped}, {"consistent", Mass::consistent}},
               "On coarse meshes a lumped mass conducts too slowly and a consistent one too fast")
          .defaults_to("lumped");
      p.add("mass_solver", mass_solver,
            "For explicit steps with a consistent mass; solvers/parabolic if left out");
    }
  };

  static Traits traits(const Options& /*options*/) {
    return {{}, {feature::explicit_diffusion, feature::implicit_diffusion, feature::element_matrices}};
  }

  Monodomain(Options options, const Context& context)
      : options_(std::move(options)), mesh_(context.mesh), tissue_(context.tissue) {
    if (mesh_.facts().dimension > 0) mesh_.comm().together([&] { require_conductivities(); });
  }

  Sites sites() const override { return Sites::at_nodes(mesh_); }

  void diffusion_rate(double time, const Vector& v, const Vector& rate) override {
    prepare_explicit();
    if (options_.mass == Mass::lumped) return rate_map_->apply(v, rate);
    rate_map_->apply(v, flux_);
    if (!mass_solver_->solve(flux_, rate, 0).converged) {
      throw RunError(fmt::format("the operator's mass_solver did not converge at t = {:g} ms", time));
    }
  }

  double decay_bound() override {
    prepare_explicit();
    // Gershgorin's circles need a diagonal mass. The margin covers the Lanczos estimate, which is low.
    constexpr double margin = 1.01;
    return options_.mass == Mass::lumped ? rate_map_->row_norm() : margin * fastest_decay();
  }

  double fastest_decay() override {
    if (fastest_decay_) return *fastest_decay_;
    prepare_explicit();
    const std::unique_ptr<LinearMap> stiffness = make_map(mesh_, form(0, 1));
    const ConstVector lumped = to_device("monodomain::lumped mass", row_sums(mesh_, form(1, 0)));
    fastest_decay_ = largest_eigenvalue(
        mesh_, [&](const Vector& x, const Vector& y) { stiffness->apply(x, y); },
        [&](const Vector& rhs, const Vector& x) {
          if (options_.mass == Mass::lumped) return divide(rhs, lumped, x);
          mass_solver_->solve(rhs, x, 0);
        });
    return *fastest_decay_;
  }

  std::unique_ptr<ImplicitSystem> implicit_system(double dt, double theta) override {
    return std::make_unique<ThetaSystem>(mesh_, form(1, theta * dt), form(0, -dt));
  }

  BilinearForm element_form(double mass, double stiffness) const override { return form(mass, stiffness); }

 private:
  void require_conductivities() const {
    const Material* checked = nullptr;
    for (int element = 0; element < mesh_.element_count(); ++element) {
      if (&tissue_.at_element(element) == checked) continue;
      checked = &tissue_.at_element(element);
      const std::optional<Principal> sigma = checked->bulk_conductivity();
      if (!sigma) {
        tissue_.refuse(
            fmt::format("no conductivity at {}. Give sigma_i with sigma_e, or sigma, or diffusion.",
                        to_string(mesh_.center(mesh_.element(element)))));
      }
      tissue_.require_directions(*sigma);
    }
  }

  /// A weighted sum of M and K.
  BilinearForm form(double mass, double stiffness) const {
    const auto of_element = [this, mass, stiffness](int index) {
      const Element element = mesh_.element(index);
      const Corners corners = mesh_.corners(element);
      const Material& material = tissue_.at_element(index);
      ElementMatrix matrix{};
      const Principal sigma = material.bulk_conductivity().value_or(Principal{});
      // A consistent mass would carry current into a scar, and across a thin one.
      const Mass lumping = sigma == Principal{} ? Mass::lumped : options_.mass;
      if (mass != 0) add_mass(matrix, element.shape, corners, mass * material.capacitance(), lumping);
      if (stiffness != 0)
        add_stiffness(matrix, element.shape, corners, tissue_.tensor(index, sigma), stiffness);
      return matrix;
    };
    return {of_element, tissue_.is_uniform()};
  }

  /// Left until needed, since an implicit run never needs it.
  void prepare_explicit() {
    if (rate_map_) return;
    const BilinearForm mass = form(1, 0);
    rate_map_ = make_map(mesh_, form(0, -1), options_.mass == Mass::lumped ? &mass : nullptr);
    if (options_.mass == Mass::lumped) return;
    flux_ = Vector("monodomain::flux", mesh_.owned_node_count());
    mass_solver_ = options_.mass_solver.or_fragment(parabolic_solver)
                       .make({assemble(mesh_, mass), mesh_.ghost_links(), mesh_.comm()});
  }

  Options options_;
  const Mesh& mesh_;
  const Tissue& tissue_;
  std::unique_ptr<LinearMap> rate_map_;  // -K, already divided by M if that is lumped
  std::unique_ptr<LinearSolver> mass_solver_;
  Vector flux_;
  std::optional<double> fastest_decay_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::Monodomain, "monodomain", "The monodomain equation, by linear finite elements.")
