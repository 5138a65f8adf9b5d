#include <algorithm>
#include <limits>

#include <metis.h>

#include "tawara/mesh/partitioner.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

class MetisPartitioner : public Partitioner {
 public:
  struct Options {
    double imbalance = 0;
    int patches = 0;

    void declare(Parameters& p) {
      p.add("imbalance", imbalance, "How far above the mean a rank's share may be")
          .between(0.001, 1)
          .defaults_to(0.01);
      p.add("patches", patches,
            "At most so many scattered patches make a rank's share, so that all ranks have a part of a wave")
          .between(1, 1000)
          .defaults_to(8);
    }
  };

  explicit MetisPartitioner(const Options& options) : options_(options) {}

  std::vector<int> partition(const NodeGraph& graph, int parts) const override {
    // The border of a smaller patch would cost more than its balance gains.
    constexpr int fewest_nodes = 10000;
    const int patches = std::clamp(graph.node_count() / parts / fewest_nodes, 1, options_.patches);
    // Patches with close numbers are close in space, so dealing them in turn scatters each share.
    std::vector<int> owners = cut(graph, parts * patches);
    for (int& owner : owners) owner %= parts;
    return owners;
  }

 private:
  std::vector<int> cut(const NodeGraph& graph, int parts) const {
    if (graph.neighbors.size() > static_cast<std::size_t>(std::numeric_limits<idx_t>::max())) {
      throw RunError("the mesh has more edges than this build of METIS can count");
    }
    std::vector<idx_t> starts(graph.starts.begin(), graph.starts.end());
    std::vector<idx_t> neighbors(graph.neighbors.begin(), graph.neighbors.end());
    std::vector<idx_t> part(graph.node_count());
    std::array<idx_t, METIS_NOPTIONS> settings{};
    METIS_SetDefaultOptions(settings.data());
    settings[METIS_OPTION_UFACTOR] = static_cast<idx_t>(std::lround(1000 * options_.imbalance));

    // Recursive bisection balances a few parts, and tiny graphs, better than the k-way method.
    constexpr int most_parts_by_bisection = 8;
    const auto method = parts <= most_parts_by_bisection ? METIS_PartGraphRecursive : METIS_PartGraphKway;
    idx_t nodes = graph.node_count(), constraints = 1, part_count = parts, edges_cut = 0;
    if (method(&nodes, &constraints, starts.data(), neighbors.data(), nullptr, nullptr, nullptr, &part_count,
               nullptr, nullptr, settings.data(), &edges_cut, part.data()) != METIS_OK) {
      throw RunError("METIS could not partition the mesh");
    }
    return {part.begin(), part.end()};
  }

  Options options_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::MetisPartitioner, "metis", "Equal shares of the nodes with few edges cut, by METIS.")
