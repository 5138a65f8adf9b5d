#pragma once

#include "tawara/support/kokkos.hpp"

#include "network.hpp"

namespace tawara::purkinje {

/// Ohm's law between each junction and its cells: steps 1 and 3 of Lange et al. 2015. A cell differs from the
/// junction by its branch's current times half the gap resistance.
class GapJunctions {
 public:
  GapJunctions(const Network& network, double section);

  void potentials_from_cells(const ConstVector& v, const Vector& potentials) const;

  /// The current that passes through each junction, in uA.
  void currents_from_cells(const ConstVector& v, const Vector& currents) const;

  void unknowns_from_cells(const ConstVector& v, const Vector& unknowns) const;
  void cells_from_unknowns(const ConstVector& unknowns, const ConstVector& change, const Vector& v) const;

 private:
  Indices starts_;
  ConstVector drops_;  // from a branch's cell to the junction, for a unit of its unknown
  ConstVector resistances_;
  Indices fixed_nodes_;
  ConstVector fixed_potentials_;
};

}  // namespace tawara::purkinje
