#pragma once

#include <vector>

#include "tawara/parallel/ghosts.hpp"
#include "tawara/support/kokkos.hpp"

namespace tawara {

/// Copies owners' values to their ghosts. Messages pass through host memory, so any MPI will do.
class Halo {
 public:
  Halo(const Comm& comm, const GhostLinks& links);

  void update(const Vector& values);

  /// Updates while working on `items` items, of which the first `inner` read no ghost and are done while
  /// the messages travel. `work(first, size)` does a run of them.
  template <class Work>
  void overlap(const Vector& values, int inner, int items, const Work& work) {
    start(values);
    if (inner > 0) work(0, inner);
    finish(values);
    if (items > inner) work(inner, items - inner);
  }

 private:
  struct Side {
    Indices at;
    Vector packed;
    Kokkos::View<double*, Kokkos::HostSpace> staged;
    std::vector<int> starts;
  };

  static Side make_side(const GhostLinks& links, std::vector<int> GhostLink::*indices);
  void start(const Vector& values);
  void finish(const Vector& values);

  Comm comm_;
  std::vector<int> ranks_;
  Side send_;
  Side receive_;
  std::vector<MPI_Request> requests_;
};

}  // namespace tawara
