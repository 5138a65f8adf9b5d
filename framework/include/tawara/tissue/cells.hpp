#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "tawara/cells/changes.hpp"
#include "tawara/cells/ionic_model.hpp"
#include "tawara/cells/substep_rule.hpp"
#include "tawara/support/archive.hpp"
#include "tawara/tissue/sites.hpp"
#include "tawara/tissue/tissue.hpp"

namespace tawara {

/// Writes the present values of one quantity at chosen places.
using Reader = std::function<void(const Vector& values)>;

/// The "cell_changes" of each entry of `tissue`.
using ChangesByEntry = std::vector<std::optional<CellChanges>>;

/// The cells at all of a rank's sites: one batch for each model, and the same batches on every rank.
class Cells : public Stateful {
 public:
  struct Batch {
    std::unique_ptr<IonicModel> model;
    std::string type;
    std::vector<int> sites;

    // Unless one batch has every site, V and the stimulus are gathered here for it.
    Indices site_indices;
    Indices node_indices;
    Vector v;
    Vector stimulus;

    // Made when a SubstepRule is first used.
    Vector earlier_v;
    Array<int> substeps;
  };

  /// Stands between a batch's sites and its model, which `make` makes in those surroundings.
  using MakeModel = std::function<std::unique_ptr<IonicModel>()>;
  using WrapModel = std::function<std::unique_ptr<IonicModel>(
      const std::vector<int>& sites, CellSurroundings& surroundings, const MakeModel& make)>;

  /// Sets V, which the cells share with the operator, to its initial values.
  Cells(const Mesh& mesh, const Tissue& tissue, const Sites& sites, Vector v,
        const ChangesByEntry& changes = {}, Log* log = nullptr, const WrapModel& wrap = {});

  const std::vector<Batch>& batches() const { return batches_; }

  /// The stimulus is by node, or empty.
  void advance(const CellStep& step, const ConstVector& stimulus);

  /// Each cell takes the substeps that the rule gives for its dV/dt. That is the whole change of V since the
  /// previous such call began, over that call's dt; or the stimulus, if it is steeper. With no previous call
  /// to go by, all take the most.
  void advance(double dt, const SubstepRule& rule, std::optional<Scheme> scheme, const ConstVector& stimulus);

  /// For each cell and call of `advance`, over the whole run and all ranks. Collective.
  double mean_substeps() const;

  /// The shortest of the models' default steps.
  double default_step() const;

  /// `wanted` if all the models are stable at it, and otherwise the longest step at which they are.
  double stable_step(double wanted, std::optional<Scheme> scheme = {}) const;

  /// Throws InputError, on every rank and with the limit, if a model is not stable at the step's substeps.
  void require_stable(const CellStep& step, const std::string& key = "dt") const;

  /// The states and currents that any of the models has.
  std::vector<std::string> recordable() const;

  /// Reads zero at a site whose model lacks the quantity.
  Reader reader(const std::string& name, const std::vector<int>& sites) const;

  /// The sites that have states which are not finite, with the names of those states.
  std::vector<std::pair<int, std::string>> broken_states() const;

  void save_or_load(Archive& archive) override;

 private:
  using AdvanceBatch = std::function<void(Batch&, const Vector& v, const ConstVector& stimulus)>;

  void for_each_batch(const ConstVector& stimulus, const AdvanceBatch& advance);
  void make_room_for_rule();
  ConstVector voltage_of(const Batch& batch) const;
  std::vector<double> state_of(const Batch& batch, int state) const;

  Comm comm_;
  const Sites& sites_;
  Vector v_;
  std::vector<Batch> batches_;
  bool gathers_ = true;
  double earlier_dt_ = 0;  // of the last call, if that had a rule
  double cell_steps_ = 0;
  double substeps_ = 0;
};

}  // namespace tawara
