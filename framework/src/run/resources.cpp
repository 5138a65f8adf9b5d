#include "run/resources.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/plugin/features.hpp"
#include "tawara/support/memory.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

int ranks_on_this_machine(const Comm& comm) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(comm.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int ranks = Comm(machine).size();
  MPI_Comm_free(&machine);
  return ranks;
}

}  // namespace

WorkingRanks::WorkingRanks(const Comm& all, const std::vector<BuiltMesh>& meshes, bool only_what_pays) {
  // A thousand cells take some ten times as long to step as a step's messages take to pass.
  constexpr GlobalId fewest_nodes_each = 1000;
  GlobalId nodes = 0, smallest = meshes.at(0).facts.nodes;
  for (const BuiltMesh& mesh : meshes) {
    nodes += mesh.facts.nodes;
    smallest = std::min(smallest, mesh.facts.nodes);
  }
  const GlobalId ranks = only_what_pays ? std::min(smallest, nodes / fewest_nodes_each) : smallest;
  const bool works = all.rank() < std::max<GlobalId>(1, ranks);
  MPI_Comm_split(all.handle(), works ? 0 : MPI_UNDEFINED, all.rank(), &handle_);
}

WorkingRanks::~WorkingRanks() {
  if (includes_this_rank()) MPI_Comm_free(&handle_);
}

void require_memory(const DomainPlan& plan, GlobalId nodes, const Comm& comm) {
  // Low figures, for a cell model of middling size, so that what might fit is tried.
  const double bytes_per_node = plan.integrator.needs(feature::implicit_diffusion) ? 600 : 250;
  constexpr double most_nodes_each = 2e8;  // so that a rank's elements can be counted in an int

  const double nodes_each = static_cast<double>(nodes) / comm.size();
  const double needed = bytes_per_node * nodes_each * ranks_on_this_machine(comm);
  comm.together([&] {
    const Input mesh = (*plan.place)["mesh"];
    if (needed > installed_memory()) {
      mesh.refuse(fmt::format(
          "{} nodes need at least {} of memory here, and there is {}. Use a coarser mesh or more machines.",
          nodes, bytes_text(needed), bytes_text(installed_memory())));
    }
    if (nodes_each > most_nodes_each)
      mesh.refuse(fmt::format("{} nodes need more than {} ranks.", nodes, comm.size()));
  });
}

double bytes_to_write(const Mesh& mesh) {
  // An id for each corner, and a few for the element's own place, shape and label.
  const int ids = mesh.element_count() > 0 ? mesh.element(0).size() + 4 : 0;
  return 1.0 * sizeof(GlobalId) * ids * mesh.element_count() + 1.0 * sizeof(Vec3) * mesh.owned_node_count();
}

}  // namespace tawara
