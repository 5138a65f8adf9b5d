#include "tawara/threshold/find_thresholds.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "tawara/mesh/excerpt.hpp"

#include "threshold/distances.hpp"
#include "threshold/tissue_cells.hpp"
#include "threshold/tissue_trial.hpp"

namespace tawara {
namespace {

/// Long enough for a published initial state, or a mixture of cells, to come to rest.
constexpr double longest_rest_ms = 20;

/// The far nodes are the excitable ones out of reach; or, in a small tissue, those nearest to that.
std::vector<TissueTrial::Node> trial_nodes(const std::vector<int>& chosen, const ExcitableCells& cells,
                                           const std::vector<double>& distances, double reach,
                                           const Comm& comm) {
  std::vector<TissueTrial::Node> nodes;
  double farthest = 0;
  for (const int node : chosen) {
    const int batch = cells.batch_at_node[node];
    const auto cell = batch >= 0 && std::isfinite(distances[node]) ? cells.by_batch[batch] : std::nullopt;
    if (cell) farthest = std::max(farthest, distances[node]);
    nodes.push_back({cell, distances[node] == 0, false});
  }
  farthest = comm.max(farthest);
  const double far = farthest >= reach ? reach : 0.75 * farthest;
  for (int k = 0; k < count(nodes); ++k) nodes[k].is_far = distances[chosen[k]] >= far;
  return nodes;
}

double threshold_of(const Domain& domain, const ExcitableCells& cells, const Selection& region,
                    double duration, double rest) {
  // A front is about one root of its rise time wide, and a pulse spreads by the root of its duration. A
  // coarse mesh still gets four layers of elements.
  const double reach = 7 * std::sqrt(cells.slowest.rise_time) + std::sqrt(duration);
  const Mesh& mesh = domain.mesh();
  const std::vector<double> distances =
      diffusion_distances(mesh, domain.tissue(), region, reach, reach / 3.5);
  const auto is_near = [&](int index) {
    const Element element = mesh.element(index);
    return std::any_of(element.begin(), element.end(), [&](int node) { return distances[node] < reach; });
  };
  const auto excerpt = std::make_shared<Excerpt>(mesh, elements_that(mesh, is_near));

  std::vector<int> all_nodes(mesh.owned_node_count());
  std::iota(all_nodes.begin(), all_nodes.end(), 0);
  const std::vector<int> nodes = excerpt->at_owned_nodes(all_nodes);

  DomainSettings settings = domain.settings().without_stimuli();
  settings.tissue.cell_changes = changes_at(domain, nodes);
  Log silent;
  Domain near(settings, excerpt, silent);
  TissueTrial trial(near, trial_nodes(nodes, cells, distances, reach, mesh.comm()), cells.slowest, rest);
  return least_that_fires([&](double amplitude) { return trial.response(amplitude, duration); },
                          cells.slowest.kick / duration);
}

}  // namespace

std::vector<double> thresholds_of(const Domain& domain, const std::vector<Selection>& regions,
                                  double duration) {
  std::vector<double> thresholds;
  with_plain_cells(domain, [&](const Domain& plain) {
    const ExcitableCells cells = excitable_cells(plain);
    for (const Selection& region : regions) {
      try {
        thresholds.push_back(threshold_of(plain, cells, region, duration, 0));
      } catch (const InputError&) {
        if (thresholds.empty() && &region == &regions.back()) throw;
      }
    }
  });
  return thresholds;
}

void find_thresholds(Domain& domain, Log& log) {
  const std::vector<StimulusEntry>& entries = domain.settings().stimuli;
  std::optional<ExcitableCells> cells;
  std::map<std::tuple<std::string, double, double>, double> known;
  for (int k = 0; k < count(entries); ++k) {
    const StimulusEntry& entry = entries[k];
    if (!entry.times_threshold) continue;
    const double duration = entry.train.duration, rest = std::min(entry.train.start, longest_rest_ms);
    double& threshold = known[{entry.where ? entry.where->place().json() : "", duration, rest}];
    (*entry.place)["times_threshold"].blame([&] {
      if (!cells) cells = excitable_cells(domain);
      if (threshold == 0)
        threshold = threshold_of(domain, *cells, select_nodes(entry.where, domain.mesh()), duration, rest);
    });
    domain.stimuli().set_threshold(k, threshold);
    log.note(fmt::format("stimuli[{}] has a threshold of {:.4g} uA/uF, and so an amplitude of {:.4g} uA/uF.",
                         k, threshold, *entry.times_threshold * threshold));
  }
}

}  // namespace tawara
