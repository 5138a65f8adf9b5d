#pragma once

#include "tawara/run/pipeline.hpp"

#include "run/meshes.hpp"

namespace tawara {

/// The first few ranks of a communicator, as many as the meshes give work to.
class WorkingRanks {
 public:
  /// If `only_what_pays`, ranks whose messages would cost more than they save are left idle too.
  WorkingRanks(const Comm& all, const std::vector<BuiltMesh>& meshes, bool only_what_pays);
  WorkingRanks(const WorkingRanks&) = delete;
  WorkingRanks& operator=(const WorkingRanks&) = delete;
  ~WorkingRanks();

  bool includes_this_rank() const { return handle_ != MPI_COMM_NULL; }
  Comm comm() const { return Comm(handle_); }

 private:
  MPI_Comm handle_ = MPI_COMM_NULL;
};

/// Refuses a mesh whose simulation could not fit in the ranks' memory, before any of it is allocated.
void require_memory(const DomainPlan& plan, GlobalId nodes, const Comm& comm);

/// About the memory that this rank needs, beyond what setting up took, to write the mesh with its results.
double bytes_to_write(const Mesh& mesh);

}  // namespace tawara
