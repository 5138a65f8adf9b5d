#include "adaptive_state.hpp"

#include <algorithm>

#include "tawara/linear/vectors.hpp"
#include "tawara/support/archive_checks.hpp"

#include "transfer.hpp"

namespace tawara::mortar {
namespace {

constexpr int archive_version = 1;

Potentials zeros(const Layout& layout) {
  Potentials made{Vector("mortar::v", layout.size()), {}};
  for (Vector& change : made.changes) change = Vector("mortar::change", layout.size());
  return made;
}

NodeValues applied_stimulus(Stimuli& stimuli, double from, double to) {
  NodeValues applied;
  const ConstVector total = stimuli.mean_over(from, to);
  for (const Indices& at : stimuli.nodes_on()) {
    const Vector gathered("mortar::stimulus", at.size());
    gather(total, at, gathered);
    const std::vector<int> nodes = to_host(at);
    const std::vector<double> values = to_host(gathered);
    for (int k = 0; k < count(nodes); ++k) {
      if (values[k] != 0) applied.add(nodes[k], values[k]);
    }
  }
  return applied;
}

}  // namespace

AdaptiveState::AdaptiveState(const Options& options, Domain& domain, Log& log)
    : domain_(domain),
      parts_(domain.mesh()),
      mesh_(std::make_shared<BrokenMesh>(domain.mesh(), parts_)),
      settings_(domain.settings().without_stimuli()),
      broken_(settings_, mesh_, log),
      cells_(parts_, *mesh_, broken_),
      blocks_(parts_, *mesh_, broken_),
      q_(parts_),
      system_(options.solver, options.theta, blocks_, q_),
      indicator_(parts_, options.threshold,
                 always_refined(parts_, *mesh_, broken_.tissue(), cells_, options.always_refined, log)),
      outlook_(domain, parts_, cells_, broken_.cells().recordable()),
      stimulated_(parts_.size()) {
  start();
  domain.ask_for_cells(outlook_);
  domain.follow(outlook_);
}

/// A subdomain starts coarse only if that loses nothing of the initial V.
void AdaptiveState::start() {
  const std::vector<double> initial = to_host(broken_.voltage());
  Flags uneven = indicator_.always_refined();
  for (const int subdomain : parts_.own()) {
    const double *first = &initial[mesh_->first_node(subdomain, true)],
                 *last = first + parts_.nodes(true).size();
    if (std::adjacent_find(first, last, std::not_equal_to()) != last) uneven[subdomain] = true;
  }
  std::unique_ptr<Layout> layout = layout_for(parts_.on_any_rank(uneven));
  std::vector<double> v(layout->size());
  for (const int subdomain : parts_.own()) {
    std::copy_n(&initial[mesh_->first_node(subdomain, layout->is_refined(subdomain))],
                layout->nodes(subdomain).size(), &v[layout->start(subdomain)]);
  }
  Potentials potentials = zeros(*layout);
  copy_to_device(v, potentials.v);
  adopt(std::move(layout), potentials);
  indicator_.measure(potentials_.v);
  outlook_.refresh();
}

std::unique_ptr<Layout> AdaptiveState::layout_for(Flags refined) const {
  Flags copied = q_.neighbors();
  const Flags seen = outlook_.seen();
  std::transform(copied.begin(), copied.end(), seen.begin(), copied.begin(), std::logical_or());
  return std::make_unique<Layout>(parts_, std::move(refined), copied);
}

void AdaptiveState::adopt(std::unique_ptr<Layout> layout, Potentials potentials) {
  layout_ = std::move(layout);
  potentials_ = std::move(potentials);
  cells_.arrange(*layout_);
  system_.arrange(*layout_);
  indicator_.arrange(*layout_);
  outlook_.arrange(*layout_, potentials_.v);
}

void AdaptiveState::remesh(Flags refined) {
  std::unique_ptr<Layout> next = layout_for(std::move(refined));
  cells_.carry_over(*layout_, *next);
  Potentials potentials = transferred(potentials_, *layout_, *next, blocks_);
  adopt(std::move(next), std::move(potentials));
}

Flags AdaptiveState::subdomains_of(const NodeValues& fetched) const {
  Flags flags(parts_.size());
  for (const int node : fetched.nodes) flags[parts_.own()[node / parts_.nodes(true).size()]] = true;
  return parts_.on_any_rank(flags);
}

void AdaptiveState::accept_outside_changes() {
  const NodeValues own = outlook_.take_outside_changes();
  if (!parts_.comm().any(!own.nodes.empty())) return;
  const NodeValues changes = mesh_->fetch(own);
  Flags refined = subdomains_of(changes);
  std::transform(refined.begin(), refined.end(), layout_->refined().begin(), refined.begin(),
                 std::logical_or());
  if (refined != layout_->refined()) remesh(refined);

  std::vector<double> v = to_host(potentials_.v);
  for (int k = 0; k < count(changes.nodes); ++k) {
    const Spot spot = mesh_->spot_of(changes.nodes[k]);
    v[layout_->start(spot.subdomain) + parts_.nodes(true).index(spot.at)] += changes.values[k];
  }
  copy_to_device(v, potentials_.v);
  indicator_.measure(potentials_.v);
  outlook_.refresh();
}

const Flags& AdaptiveState::stimulate(double from, double to) {
  NodeValues now = applied_stimulus(domain_.stimuli(), from, to);
  if (parts_.comm().any(now.nodes != stimulus_.nodes || now.values != stimulus_.values)) {
    stimulus_ = std::move(now);
    const NodeValues fetched = mesh_->fetch(stimulus_);
    cells_.set_stimulus(fetched);
    stimulated_ = subdomains_of(fetched);
  }
  return stimulated_;
}

void AdaptiveState::finish_step() {
  indicator_.measure(potentials_.v);
  outlook_.show(indicator_);
}

void AdaptiveState::save_or_load(Archive& archive) {
  if (!archive.is_loading()) accept_outside_changes();
  int version = archive_version;
  archive.number("version", version);
  std::vector<double> refined(layout_->refined().begin(), layout_->refined().end());
  archive.shared("refined", refined);
  if (version > archive_version || count(refined) != parts_.size())
    throw InputError("the saved state is of other subdomains, or from a newer Tawara.");
  save_or_check_count(archive, "halvings", parts_.halvings(), "another level of refinement");
  if (archive.is_loading()) {
    std::unique_ptr<Layout> layout = layout_for({refined.begin(), refined.end()});
    Potentials potentials = zeros(*layout);
    adopt(std::move(layout), std::move(potentials));
  }

  std::vector<GlobalId> ids;
  std::vector<int> places;
  for (const int subdomain : parts_.own()) {
    layout_->list(subdomain, places);
    for (int node = 0; node < layout_->nodes(subdomain).size(); ++node)
      ids.push_back(layout_->id(subdomain, node));
  }
  const Indices at = to_device("mortar::places", places);
  const Vector packed("mortar::saved values", places.size());
  const auto save_or_load_live = [&](const std::string& name, const Vector& values) {
    gather(values, at, packed);
    save_or_load_vector(archive, name, ids, packed);
    scatter(packed, at, values);
  };
  save_or_load_live("v", potentials_.v);
  for (int age = 0; age < Potentials::remembered; ++age)
    save_or_load_live("changes/" + std::to_string(age), potentials_.changes[age]);
  cells_.save_or_load(archive, *layout_);
  indicator_.save_or_load_as("indicator", archive);
  outlook_.save_or_load_as("shown", archive);
  indicator_.measure(potentials_.v);
  outlook_.refresh();
}

}  // namespace tawara::mortar
