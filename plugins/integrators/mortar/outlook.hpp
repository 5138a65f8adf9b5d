#pragma once

#include <optional>
#include <vector>

#include "tawara/parallel/halo.hpp"
#include "tawara/simulation/lazy_voltage.hpp"

#include "indicator.hpp"
#include "live_cells.hpp"
#include "sampler.hpp"

namespace tawara::mortar {

/// The changing mesh as observers and couplings see it: on the pipeline's mesh, which is fine everywhere.
///
/// A step writes there only the refined subdomains, and the coarse ones whose V has drifted. The rest are
/// interpolated when someone asks, from copies that each rank has of the subdomains that its nodes lie in.
class Outlook final : public LazyVoltage, public CellKeeper, public Stateful {
 public:
  /// What observers can record besides the cells' own quantities.
  static constexpr const char* level_name = "mesh_level";

  /// The domain is the pipeline's. All but the names must outlive it.
  Outlook(Domain& domain, const Decomposition& parts, const LiveCells& cells, std::vector<std::string> names);

  /// The subdomains that this rank's nodes lie in, for which a layout must have room.
  Flags seen() const;

  /// The layout must last until the next call.
  void arrange(const Layout& layout, const Vector& v);

  /// Takes in V as it now is, with no news. Collective.
  void refresh();

  /// The same after a step, with news.
  void show(const Indicator& indicator);

  /// What others have added to the pipeline's V since the last step, at its owned nodes.
  NodeValues take_outside_changes();

  std::optional<VoltageNews> news() const override { return news_; }
  void complete() override;
  void lend() override { is_lent_ = true; }
  Reader voltage_reader(const std::vector<int>& nodes) const override;
  std::vector<std::string> recordable() const override { return names_; }
  Reader reader(const std::string& name, const std::vector<int>& nodes) const override;
  void save_or_load(Archive& archive) override;

 private:
  Array<const Stretch> stretches_in(const Flags& chosen, std::vector<NodeRun>& runs) const;
  Vector levels() const;

  const Mesh& mesh_;
  const Decomposition& parts_;
  const LiveCells& cells_;
  std::vector<std::string> names_;
  Vector whole_v_;
  std::vector<std::vector<Stretch>> stretches_;  // of the owned nodes, by subdomain
  Array<const Stretch> all_stretches_;
  GhostLinks copies_;  // of whole subdomains

  const Layout* layout_ = nullptr;
  Vector v_;
  Sampler sampler_;
  mutable std::optional<Halo> halo_;

  std::vector<Span> shown_spans_;  // when each subdomain was last in the news
  Flags in_news_;
  Array<const Stretch> news_stretches_;
  VoltageNews news_;
  bool is_complete_ = false;
  bool is_lent_ = false;
};

}  // namespace tawara::mortar
