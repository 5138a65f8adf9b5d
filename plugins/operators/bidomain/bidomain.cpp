#include "tawara/linear/solver_choice.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/plugin/plugin.hpp"

#include "coupled_system.hpp"
#include "decoupled_system.hpp"
#include "explicit_rate.hpp"
#include "recordings.hpp"

namespace tawara::bidomain {
namespace {

class Bidomain : public Operator {
 public:
  enum class Form { coupled, decoupled };
  enum class Refresh { step, substep };

  struct Options {
    double consistent_share = 0;
    Where ground;
    Form form = Form::coupled;
    Refresh elliptic_every = Refresh::step;
    SolverChoice elliptic_solver;
    SolverChoice mass_solver;

    void declare(Parameters& p) {
      p.choice("mass", consistent_share, {{"lumped", 0.0}, {"consistent", 1.0}, {"blended", 0.5}},
               "On coarse meshes a lumped mass conducts too slowly and a consistent one too fast; blended is "
               "their mean")
          .defaults_to("lumped");
      p.add("ground", ground, "Where phi_e is held at 0. In any part that has no ground, its mean is 0");
      p.choice("form", form, {{"coupled", Form::coupled}, {"decoupled", Form::decoupled}},
               "An implicit step solves for V and phi_e together, or for phi_e and then V")
          .defaults_to("coupled");
      p.choice("elliptic_every", elliptic_every, {{"step", Refresh::step}, {"substep", Refresh::substep}},
               "An explicit integrator solves for phi_e after each step of the cells, or at each substep")
          .defaults_to("step");
      p.add("elliptic_solver", elliptic_solver, "For phi_e alone; solvers/elliptic if left out");
      p.add("mass_solver", mass_solver,
            "For explicit steps with a mass that is not lumped; solvers/parabolic if left out");
    }
  };

  static Traits traits(const Options& /*options*/) {
    return {{}, {feature::explicit_diffusion, feature::implicit_diffusion, feature::extracellular_space}};
  }

  Bidomain(Options options, const Context& context)
      : options_(std::move(options)),
        membrane_(context.mesh, context.tissue),
        equations_(context, options_.consistent_share, options_.ground),
        extracellular_(equations_, context.stimuli, options_.elliptic_solver.or_fragment("solvers/elliptic")),
        recordings_(equations_, membrane_, extracellular_) {}

  Sites sites() const override { return membrane_.sites(); }

  std::unique_ptr<ImplicitSystem> implicit_system(double dt, double theta) override {
    if (options_.form == Form::decoupled)
      return std::make_unique<DecoupledSystem>(equations_, membrane_, extracellular_, dt, theta);
    return std::make_unique<CoupledSystem>(equations_, membrane_, extracellular_, dt, theta);
  }

  void begin_diffusion(double from, double to, const Vector& v, bool after_cells) override {
    interval_ = {from, to};
    if (options_.elliptic_every == Refresh::step) explicit_rate().hold(from, to, v, after_cells);
  }

  void diffusion_rate(double time, const Vector& v, const Vector& rate) override {
    // Where no interval was announced, the stimuli count as they are just after this moment.
    const bool is_announced = interval_.first <= time && time <= interval_.second;
    const auto [from, to] = is_announced ? interval_ : std::pair(time, time + 1e-9 * (1 + time));
    if (!is_announced || options_.elliptic_every == Refresh::substep) explicit_rate().hold(from, to, v, true);
    explicit_rate().find(time, v, rate);
  }

  bool rate_needs_solve() const override {
    return options_.consistent_share > 0 || options_.elliptic_every == Refresh::substep;
  }

  double decay_bound() override { return explicit_rate().decay_bound(); }
  double fastest_decay() override { return explicit_rate().fastest_decay(); }

  std::vector<double> capacitances() const override {
    std::vector<double> sums = row_sums(equations_.mesh(), equations_.mass());
    for (int node = 0; node < count(sums); ++node)
      sums[node] = equations_.tissue().has_cells(node) ? sums[node] : 0;
    return sums;
  }

  std::vector<std::string> recordable() const override { return {"v", "phi_e"}; }
  std::vector<std::string> recordable_on_request() const override { return Recordings::on_request(); }

  ConstVector at_nodes(const std::string& name, const ConstVector& v) const override {
    return name == "v" ? membrane_.at_nodes(v) : recordings_.read(name, v);
  }

  void report(Summary& summary) const override { extracellular_.report(summary); }

  void save_or_load(Archive& archive) override {
    extracellular_.save_or_load(archive);
    bool is_explicit = explicit_rate_.has_value();
    archive.number("is_explicit", is_explicit);
    if (is_explicit) explicit_rate().save_or_load_as("explicit", archive);
  }

 private:
  /// Left until needed, since an implicit run never needs it.
  ExplicitRate& explicit_rate() {
    if (explicit_rate_) return *explicit_rate_;
    std::optional<Recipe<LinearSolver>> mass_solver;
    if (options_.consistent_share > 0) mass_solver = options_.mass_solver.or_fragment("solvers/parabolic");
    return explicit_rate_.emplace(equations_, membrane_, extracellular_, mass_solver);
  }

  Options options_;
  Membrane membrane_;
  Equations equations_;
  Extracellular extracellular_;
  mutable Recordings recordings_;
  std::optional<ExplicitRate> explicit_rate_;
  std::pair<double, double> interval_{HUGE_VAL, 0};
};

}  // namespace
}  // namespace tawara::bidomain

TAWARA_PLUGIN(tawara::bidomain::Bidomain, "bidomain",
              "The bidomain equations, with electrodes and a bath, by linear finite elements.")
