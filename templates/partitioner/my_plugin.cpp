#include "tawara/mesh/partitioner.hpp"
#include "tawara/plugin/plugin.hpp"

namespace {

using namespace tawara;

/// Equal runs of consecutive nodes.
class MyPlugin : public Partitioner {
 public:
  using Options = NoOptions;

  explicit MyPlugin(const Options& /*options*/) {}

  std::vector<int> partition(const NodeGraph& graph, int parts) const override {
    const GlobalId nodes = graph.node_count();
    std::vector<int> owners(nodes);
    for (GlobalId node = 0; node < nodes; ++node) owners[node] = static_cast<int>(node * parts / nodes);
    return owners;
  }
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Gives each rank a run of consecutive nodes.")
