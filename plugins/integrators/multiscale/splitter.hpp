#pragma once

#include "tawara/simulation/domain.hpp"

#include "two_mesh_cells.hpp"

namespace tawara::multiscale {

/// Puts each batch whose model names its fast currents on two meshes, as `Cells` makes it.
struct Splitter {
  const Domain& domain;
  const CoarseMesh& coarse;
  bool has_instant_current;
  std::vector<TwoMeshCells*>& split;  // gains each batch that is split
  Log& log;

  std::unique_ptr<IonicModel> operator()(const std::vector<int>& sites, CellSurroundings& surroundings,
                                         const Cells::MakeModel& make) const;
};

}  // namespace tawara::multiscale
