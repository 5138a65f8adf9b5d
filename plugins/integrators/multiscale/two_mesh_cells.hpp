#pragma once

#include "tawara/cells/ionic_model.hpp"
#include "tawara/cells/split_cells.hpp"
#include "tawara/support/archive.hpp"
#include "tawara/tissue/sites.hpp"

#include "interpolation.hpp"

namespace tawara::multiscale {

/// A batch whose fast currents are at every cell, and whose other states are only at the coarse ones.
class TwoMeshCells final : public IonicModel, public Stateful {
 public:
  /// `own_sites` are those of the batch's cells.
  TwoMeshCells(const cell::Makings& makings, Interpolation interpolation, const Sites& sites,
               const std::vector<int>& own_sites, bool has_instant_current);

  /// Takes charge of the emptied batch that gave the makings.
  void adopt(std::unique_ptr<IonicModel> model) { model_ = std::move(model); }

  int coarse_count() const { return count(coarse_cells_); }
  double resting_conductance() const { return cells_.resting_conductance(); }

  /// Computes the slow current on the coarse mesh and interpolates it. Collective. V is by site, and the
  /// stimulus by node or empty.
  void refresh_slow_current(double dt, const ConstVector& v, const ConstVector& stimulus);

  const ModelDescription& description() const override { return model_->description(); }
  std::vector<double> initial_voltages() const override { return model_->initial_voltages(); }
  void advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) override;

  double stable_step(double wanted, std::optional<Scheme> scheme) const override {
    return model_->stable_step(wanted, scheme);
  }

  /// Collective, since what is slow is interpolated.
  void read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const override;
  void set_state(int state, const ConstVector& values) override;

  /// What `read` and `set_state` do not carry.
  void save_or_load(Archive& archive) override;

 private:
  void spread_held();

  std::unique_ptr<IonicModel> model_;
  Interpolation interpolation_;
  cell::SplitCells cells_;

  // Of the coarse cells.
  std::vector<GlobalId> coarse_ids_;
  Indices coarse_cells_;
  Indices coarse_sites_;
  Indices coarse_nodes_;
  Vector coarse_v_;
  Vector coarse_stimulus_;
  Vector held_;
  Halo held_halo_;
  Vector one_value_;
  mutable Halo one_value_halo_;
};

}  // namespace tawara::multiscale
