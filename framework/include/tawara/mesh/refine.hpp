#pragma once

#include <string>
#include <vector>

#include "tawara/mesh/mesh_data.hpp"
#include "tawara/support/lists.hpp"

namespace tawara {

/// Where each node and element of a fine mesh lies in the coarse mesh that it was cut from.
struct Ancestry {
  /// A coarse node whose basis function is not zero at the fine node, and its value there.
  struct Parent {
    int node;
    double weight;
  };

  std::vector<std::size_t> starts{0};
  std::vector<Parent> parents;
  std::vector<int> parent_elements;

  int node_count() const { return count(starts) - 1; }

  Span<const Parent> parents_of(int node) const {
    return {parents.data() + starts[node], parents.data() + starts[node + 1]};
  }

  /// The parent of the greatest weight.
  int nearest_parent(int node) const;
};

namespace field_name {

/// A node's parents in the mesh that it was refined from: the number and the weight of each, then zeros.
inline constexpr const char* coarse_nodes = "coarse_nodes";

}  // namespace field_name

/// The coarse nodes come first in the fine mesh, under their old numbers.
struct Refinement {
  MeshData mesh;
  Ancestry ancestry;
};

/// The number of parts that brings a length close to `h`, leaning to the finer choice.
double divisions_for(double length, double h);

/// Cuts every edge of a stored mesh into equal parts, and every element into the lattice that they span.
///
/// Labels and fields are carried over. Nodal fields are interpolated: fibers and sheets as directions of
/// either sign, and those named in `discrete_fields` from the nearest parent. Throws InputError if the result
/// would not fit in memory.
Refinement refine(const MeshData& coarse, int divisions,
                  const std::vector<std::string>& discrete_fields = {});

/// The same, with the divisions that bring the mean edge close to `h`. A line that is no edge of another
/// element is cut on its own, into parts no longer than `h`.
Refinement refine_to(const MeshData& coarse, double h, const std::vector<std::string>& discrete_fields = {});

}  // namespace tawara
