#pragma once

#include "tawara/support/kokkos.hpp"

namespace tawara::mortar {

/// A term of a slave's row in Q.
struct SwitchEntry {
  int slave;
  int source;
  double weight;
};

/// Where a block's entries begin: the greatest term of each slave, then the master's others, and then those
/// of the slave's own rim.
struct SwitchBlock {
  int first, further, rim, end;

  /// If the sides match, from a slave's node to the master's at the same place; otherwise zero.
  int twin;
};

/// A block, and where its two subdomains start in a vector.
struct PlacedBlock {
  SwitchBlock block;
  int slave;
  int master;
};

enum class Pass { forward, transposed, diagonal };

/// One pass of Q over one interface.
template <Pass pass>
struct SwitchKernel {
  Array<const PlacedBlock> interfaces;
  Array<const SwitchEntry> entries;
  Vector values;

  KOKKOS_FUNCTION void operator()(int index) const {
    const PlacedBlock placed = interfaces(index);
    double *slave = &values(placed.slave), *master = &values(placed.master);
    placed.block.twin != 0 ? matching(placed.block, slave, master)
                           : non_matching(placed.block, slave, master);
  }

  /// Calls `use(slave's node, source, weight)` for all terms but the greatest.
  template <class Use>
  KOKKOS_FORCEINLINE_FUNCTION void each_further(const SwitchBlock& block, double* slave, double* master,
                                                const Use& use) const {
    for (int k = block.further; k < block.end; ++k) {
      const SwitchEntry entry = entries(k);
      use(entry.slave, (k < block.rim ? master : slave)[entry.source], entry.weight);
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void non_matching(const SwitchBlock& block, double* slave,
                                                double* master) const {
    const auto link = [&](int node, double& source, double weight) {
      if (pass == Pass::forward) slave[node] += weight * source;
      if (pass != Pass::forward) source += (pass == Pass::diagonal ? weight * weight : weight) * slave[node];
    };
    if (pass != Pass::forward) each_further(block, slave, master, link);
    for (int k = block.first; k < block.further; ++k) {
      const SwitchEntry entry = entries(k);
      if (pass != Pass::forward) link(entry.slave, master[entry.source], entry.weight);
      slave[entry.slave] = pass == Pass::forward ? entry.weight * master[entry.source] : 0;
    }
    if (pass == Pass::forward) each_further(block, slave, master, link);
  }

  /// The further terms are the jump that the constraint asks for, and each side takes half of it.
  KOKKOS_FORCEINLINE_FUNCTION void matching(const SwitchBlock& block, double* slave, double* master) const {
    double* twin = master + block.twin;
    const auto link = [&](int node, double& source, double weight) {
      const double half = weight / 2;
      if (pass == Pass::transposed) source += half * (slave[node] - twin[node]);
      if (pass == Pass::diagonal) source += half * half * (slave[node] + twin[node]);
      if (pass == Pass::forward) {
        const double share = half * source;
        slave[node] += share;
        twin[node] -= share;
      }
    };
    if (pass != Pass::forward) each_further(block, slave, master, link);
    for (int k = block.first; k < block.further; ++k) {
      const int node = entries(k).slave;
      slave[node] = twin[node] = (slave[node] + twin[node]) / 2;
    }
    if (pass == Pass::forward) each_further(block, slave, master, link);
  }
};

}  // namespace tawara::mortar
