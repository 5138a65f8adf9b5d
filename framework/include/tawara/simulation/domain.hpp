#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "tawara/simulation/lazy_voltage.hpp"
#include "tawara/simulation/operator.hpp"
#include "tawara/simulation/timers.hpp"
#include "tawara/tissue/cells.hpp"

namespace tawara {

/// The entries of `tissue`. What they change in the cells is kept apart, since it makes no new material.
struct TissueEntries : std::vector<TissueEntry> {
  ChangesByEntry cell_changes;
};

template <>
struct Codec<TissueEntries> : PlainCodec<Form::Sort::list> {
  static Form form();
  static void read(const Input& input, const Declaration& rules, TissueEntries& entries);
};

/// What a pipeline says about the physics on a mesh, whichever mesh that is.
struct DomainSettings {
  TissueEntries tissue;
  Recipe<Operator> spatial_operator;
  std::vector<StimulusEntry> stimuli;

  void declare(Parameters& parameters);
  DomainSettings without_stimuli() const;
};

/// What observers can ask of an integrator that offers `feature::own_cells`.
class CellKeeper {
 public:
  virtual ~CellKeeper() = default;

  /// The states and currents that any of the models has.
  virtual std::vector<std::string> recordable() const = 0;

  /// One of those, at owned nodes of the pipeline's mesh.
  virtual Reader reader(const std::string& name, const std::vector<int>& nodes) const = 0;

  /// As `Cells::broken_states`, at the sites of the pipeline's domain.
  virtual std::vector<std::pair<int, std::string>> broken_states() const { return {}; }
};

/// One mesh with its tissue, stimuli, operator and cells, and the state of them all.
///
/// An integrator that works on further meshes makes further domains from the same settings.
class Domain : public Stateful {
 public:
  enum class Holds { cells, no_cells };

  /// The settings and the log must outlive it.
  Domain(const DomainSettings& settings, std::shared_ptr<const Mesh> mesh, Log& log,
         Holds holds = Holds::cells);

  const DomainSettings& settings() const { return settings_; }
  const Mesh& mesh() const { return *mesh_; }
  const Tissue& tissue() const { return tissue_; }
  const Sites& sites() const { return sites_; }
  Stimuli& stimuli() { return stimuli_; }
  Operator& spatial_operator() { return *operator_; }
  const Operator& spatial_operator() const { return *operator_; }
  bool holds_cells() const { return cells_.has_value(); }
  Cells& cells() { return cells_.value(); }
  const Cells& cells() const { return cells_.value(); }
  Timers& timers() { return timers_; }

  /// Of a domain that holds no cells. The keeper also gives V its initial values.
  void ask_for_cells(const CellKeeper& keeper) { keeper_ = &keeper; }

  /// As `Operator::capacitances`, and never left empty.
  std::vector<double> capacitances() const;

  /// For an integrator that keeps V up to date only where it moves. The argument must outlive its use here.
  void follow(LazyVoltage& lazy) { lazy_ = &lazy; }

  /// Empty unless the last step left part of the mesh alone, and then cheaper than `nodal_voltage`.
  std::optional<VoltageNews> news() const;

  /// V at the sites, with room for ghosts. Whoever changes it between steps must ask for it each time.
  const Vector& voltage();

  /// V at the owned nodes.
  ConstVector nodal_voltage() const;

  /// Advances the cells, and V with them, under the stimuli of the interval that starts at `time`.
  void react(double time, const CellStep& step);

  /// The same, with each cell taking its own number of substeps.
  void react(double time, double dt, const SubstepRule& rule, std::optional<Scheme> scheme = {});

  /// What the operator offers to record, "v" first, and then the given names; each once.
  std::vector<std::string> potentials_and(const std::vector<std::string>& further) const;

  /// Reads a quantity of the operator or of the cells at owned nodes. Throws InputError if there is none.
  Reader reader(const std::string& name, const std::vector<int>& nodes) const;

  /// The first site at each of some owned nodes; negative where there is none.
  std::vector<int> first_sites(const std::vector<int>& nodes) const;

  /// Throws RunError on every rank, saying where and in which state, if the solution has blown up.
  void require_sound(double time) const;

  /// "node 7 at (1, 2, 3) mm"
  std::string describe_node(int node) const;

  void save_or_load(Archive& archive) override;

 private:
  const Vector& completed_v() const;

  const DomainSettings& settings_;
  std::shared_ptr<const Mesh> mesh_;
  Tissue tissue_;
  Stimuli stimuli_;
  std::unique_ptr<Operator> operator_;
  Sites sites_;
  Vector v_;
  std::optional<Cells> cells_;
  const CellKeeper* keeper_ = nullptr;
  LazyVoltage* lazy_ = nullptr;
  Timers timers_;
};

}  // namespace tawara
