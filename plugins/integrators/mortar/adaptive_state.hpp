#pragma once

#include <memory>

#include "always_refined.hpp"
#include "outlook.hpp"
#include "system.hpp"

namespace tawara::mortar {

/// The mesh as it now is, with V and the cells on it, and the parts of the method that follow its changes.
class AdaptiveState : public Stateful {
 public:
  struct Options {
    double theta = 0;
    std::optional<double> threshold;
    Where always_refined;
    System::Options solver;
  };

  /// The domain is the pipeline's. It and the log must outlive this.
  AdaptiveState(const Options& options, Domain& domain, Log& log);

  const Layout& layout() const { return *layout_; }
  const Cells& cells() const { return broken_.cells(); }
  const Indicator& indicator() const { return indicator_; }

  /// Takes up what others have done to the pipeline's V since the last step, refining where they did.
  void accept_outside_changes();

  /// Hands the cells the stimuli of an interval, and gives the subdomains that they reach.
  const Flags& stimulate(double from, double to);

  /// Swaps blocks, and carries V and the states over.
  void remesh(Flags refined);

  void react(double dt) { cells_.advance(dt, potentials_.v); }
  SolveReport diffuse(double dt) { return system_.diffuse(dt, potentials_); }
  void require_sound(double time) const { cells_.require_sound(time, *layout_, potentials_.v); }

  /// Measures the new V for the indicator, and shows it to the observers.
  void finish_step();

  void save_or_load(Archive& archive) override;

 private:
  std::unique_ptr<Layout> layout_for(Flags refined) const;
  void adopt(std::unique_ptr<Layout> layout, Potentials potentials);
  void start();
  Flags subdomains_of(const NodeValues& fetched) const;

  Domain& domain_;
  Decomposition parts_;
  std::shared_ptr<const BrokenMesh> mesh_;
  DomainSettings settings_;  // the stimuli stay with the pipeline's domain, to which couplings add their own
  Domain broken_;
  LiveCells cells_;
  Blocks blocks_;
  Switching q_;
  System system_;
  Indicator indicator_;
  Outlook outlook_;

  std::unique_ptr<Layout> layout_;
  Potentials potentials_;
  NodeValues stimulus_;  // at the pipeline's nodes
  Flags stimulated_;
};

}  // namespace tawara::mortar
