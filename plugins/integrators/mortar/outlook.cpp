#include "outlook.hpp"

#include <algorithm>
#include <numeric>

#include "tawara/linear/vectors.hpp"

namespace tawara::mortar {
namespace {

/// How far V in a coarse subdomain may move unseen, as a share of its swing.
constexpr double unseen_share = 0.005;

}  // namespace

Outlook::Outlook(Domain& domain, const Decomposition& parts, const LiveCells& cells,
                 std::vector<std::string> names)
    : mesh_(domain.mesh()),
      parts_(parts),
      cells_(cells),
      names_(std::move(names)),
      whole_v_(first_of(domain.voltage(), mesh_.owned_node_count())),
      stretches_(parts.size()),
      shown_spans_(parts.size()) {
  names_.emplace_back(level_name);
  news_.v = whole_v_;
  std::vector<int> owned(mesh_.owned_node_count());
  std::iota(owned.begin(), owned.end(), 0);
  const std::vector<Stretch> all = stretches_of(owned, mesh_, parts);
  all_stretches_ = to_device("mortar::stretches", all);
  for (const Stretch& stretch : all) stretches_[stretch.start.subdomain].push_back(stretch);

  std::vector<Ghost> ghosts;
  for (int subdomain = 0; subdomain < parts.size(); ++subdomain) {
    if (!stretches_[subdomain].empty() && !parts.owns(subdomain))
      ghosts.push_back({subdomain, parts.owner(subdomain), subdomain});
  }
  copies_ = link_ghosts(parts.comm(), ghosts, [](GlobalId subdomain) { return static_cast<int>(subdomain); });
}

Flags Outlook::seen() const {
  Flags flags;
  for (const std::vector<Stretch>& some : stretches_) flags.push_back(!some.empty());
  return flags;
}

void Outlook::arrange(const Layout& layout, const Vector& v) {
  layout_ = &layout;
  v_ = v;
  sampler_.arrange(layout);
  GhostLinks links;
  for (const GhostLink& whole : copies_) {
    GhostLink& link = links.emplace_back(GhostLink{whole.rank, {}, {}});
    for (const int subdomain : whole.send) layout.list(subdomain, link.send);
    for (const int subdomain : whole.receive) layout.list(subdomain, link.receive);
  }
  halo_.emplace(parts_.comm(), links);
}

void Outlook::refresh() {
  halo_->update(v_);
  is_complete_ = is_lent_ = false;
}

void Outlook::show(const Indicator& indicator) {
  refresh();
  news_.drift = unseen_share * indicator.swing();
  Flags chosen = layout_->refined();
  for (int subdomain = 0; subdomain < parts_.size(); ++subdomain) {
    const Span &now = indicator.spans()[subdomain], &before = shown_spans_[subdomain];
    if (!(std::abs(now.low - before.low) <= news_.drift && std::abs(now.high - before.high) <= news_.drift))
      chosen[subdomain] = true;
    if (chosen[subdomain]) shown_spans_[subdomain] = now;
  }
  if (chosen != in_news_) {
    std::vector<NodeRun> runs;
    news_stretches_ = stretches_in(chosen, runs);
    news_.runs = to_device("mortar::news", runs);
    in_news_ = std::move(chosen);
  }
  sampler_.sample(v_, news_stretches_, whole_v_);
}

Array<const Stretch> Outlook::stretches_in(const Flags& chosen, std::vector<NodeRun>& runs) const {
  std::vector<Stretch> all;
  for (int subdomain = 0; subdomain < parts_.size(); ++subdomain) {
    if (chosen[subdomain]) all.insert(all.end(), stretches_[subdomain].begin(), stretches_[subdomain].end());
  }
  for (const Stretch& stretch : all) runs.push_back({stretch.first, stretch.size});
  return to_device("mortar::stretches", all);
}

void Outlook::complete() {
  if (!std::exchange(is_complete_, true)) sampler_.sample(v_, all_stretches_, whole_v_);
}

NodeValues Outlook::take_outside_changes() {
  NodeValues changes;
  if (!std::exchange(is_lent_, false)) return changes;
  const std::vector<double> found = to_host(whole_v_);
  sampler_.sample(v_, all_stretches_, whole_v_);
  const std::vector<double> lent = to_host(whole_v_);
  for (int node = 0; node < count(lent); ++node) {
    if (found[node] != lent[node]) changes.add(node, found[node] - lent[node]);
  }
  return changes;
}

Reader Outlook::voltage_reader(const std::vector<int>& nodes) const {
  return
      [this, at = to_device("mortar::read nodes", nodes),
       stretches = to_device("mortar::stretches", stretches_of(nodes, mesh_, parts_))](const Vector& values) {
        is_complete_ ? gather(whole_v_, at, values) : sampler_.sample(v_, stretches, values);
      };
}

Vector Outlook::levels() const {
  std::vector<double> levels(layout_->size(), 1);
  for (const int subdomain : parts_.own()) {
    if (layout_->is_refined(subdomain))
      std::fill_n(&levels[layout_->start(subdomain)], layout_->nodes(subdomain).size(),
                  1 + parts_.halvings());
  }
  return to_device("mortar::levels", levels);
}

Reader Outlook::reader(const std::string& name, const std::vector<int>& nodes) const {
  const std::vector<Stretch> stretches = stretches_of(nodes, mesh_, parts_);
  Flags wanted(parts_.size());
  for (const Stretch& stretch : stretches) wanted[stretch.start.subdomain] = true;
  return [this, name, chosen = parts_.on_any_rank(wanted),
          at = to_device("mortar::stretches", stretches)](const Vector& values) {
    const Vector laid_out = name == level_name ? levels() : Vector("mortar::read", layout_->size());
    cells_.read(name, chosen, *layout_, v_, laid_out);
    halo_->update(laid_out);
    sampler_.sample(laid_out, at, values);
  };
}

void Outlook::save_or_load(Archive& archive) {
  for (const auto& [name, end] : {std::pair("lows", &Span::low), std::pair("highs", &Span::high)}) {
    std::vector<double> values;
    for (const Span& span : shown_spans_) values.push_back(span.*end);
    archive.shared(name, values);
    for (int subdomain = 0; subdomain < parts_.size(); ++subdomain)
      shown_spans_[subdomain].*end = values.at(subdomain);
  }
  if (!archive.is_loading()) return;
  in_news_.clear();
  news_.runs = {};
}

}  // namespace tawara::mortar
