#include "reaction.hpp"

#include "tawara/linear/vectors.hpp"

namespace tawara::automatic {
namespace {

CellScales scales_of(const IonicModel& model) {
  if (const auto* striding = dynamic_cast<const StridingModel*>(&model)) return striding->scales();
  // All that is known is that the default step resolves the upstroke, and nothing says that more is stable.
  const double step = model.description().default_step;
  return {100, 16 * step, model.stable_step(step), 1};
}

/// The cells start from where diffusion would take V in half the step, as in Strang's splitting.
void advance_plainly(IonicModel& model, const CellStep& step, const Strides& strides, const Vector& v,
                     const ConstVector& stimulus) {
  const double dt = step.dt;
  const auto start = KOKKOS_LAMBDA(int site) { return strides.v[site] + dt / 2 * strides.drift[site]; };
  for_each(
      "auto::start cells", count(v), KOKKOS_LAMBDA(int cell) { v(cell) = start(strides.site(cell)); });
  model.advance(step, v, stimulus);
  for_each(
      "auto::find rates", count(v), KOKKOS_LAMBDA(int cell) {
        strides.rate[strides.site(cell)] = (v(cell) - start(strides.site(cell))) / dt;
      });
}

}  // namespace

CellScales scales_of(const Cells& cells) {
  CellScales all{0, 0, 0, 2};
  for (const Cells::Batch& batch : cells.batches()) all = strictest(all, scales_of(*batch.model));
  if (all.height > 0) return all;
  // Passive tissue gives no measure for changes of V, so its own default step must do.
  return strictest(all, {100, 8 * cells.default_step(), cells.default_step(), 2});
}

Reaction::Reaction(Domain& domain) : domain_(domain) {
  const std::vector<int>& nodes = domain.sites().nodes;
  if (nodes == Sites::at_nodes(domain.mesh()).nodes) return;
  nodes_ = to_device("auto::nodes of sites", nodes);
  stimulus_ = Vector("auto::stimulus", nodes.size());
}

ConstVector Reaction::stimulus_over(double from, double to) {
  ConstVector by_node = domain_.stimuli().mean_over(from, to);
  if (count(by_node) == 0 || count(nodes_) == 0) return by_node;
  gather(by_node, nodes_, stimulus_);
  return stimulus_;
}

void Reaction::stride(double unit, const Array<Strides::Level>& levels, const CellStep& plain,
                      const ConstVector& stimulus, const Motion& motion) {
  const bool is_stimulated = count(stimulus) > 0;
  for (const Cells::Batch& batch : domain_.cells().batches()) {
    const bool has_all = count(batch.sites) == count(levels);
    const Strides strides{unit,
                          levels.data(),
                          domain_.voltage().data(),
                          is_stimulated ? stimulus.data() : nullptr,
                          motion.drift.data(),
                          motion.rate.data(),
                          motion.pace.data(),
                          has_all ? nullptr : batch.site_indices.data()};
    if (auto* striding = dynamic_cast<StridingModel*>(batch.model.get())) {
      striding->stride(strides);
    } else if (has_all) {
      if (count(scratch_v_) == 0) scratch_v_ = Vector("auto::v of cells", batch.sites.size());
      advance_plainly(*batch.model, plain, strides, scratch_v_, stimulus);
    } else {
      if (is_stimulated) gather(stimulus, batch.site_indices, batch.stimulus);
      advance_plainly(*batch.model, plain, strides, batch.v, is_stimulated ? batch.stimulus : Vector());
    }
  }
}

}  // namespace tawara::automatic
