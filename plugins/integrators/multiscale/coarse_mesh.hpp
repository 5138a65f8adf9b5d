#pragma once

#include <array>

#include "tawara/input/late_value.hpp"
#include "tawara/mesh/mesh.hpp"
#include "tawara/support/log.hpp"

namespace tawara::multiscale {

/// The basis function of a coarse vertex, at one node of the fine mesh.
struct Hat {
  GlobalId vertex = -1;
  double height = 0;
};

/// Those that are not zero come first.
using Hats = std::array<Hat, most_corners>;

/// The coarse mesh, known only by its basis functions. It is the mesh that the fine one was refined from, if
/// that is on record and has the spacing asked for; and otherwise a lattice over the fine mesh's bounds.
class CoarseMesh {
 public:
  /// Collective. Throws InputError if the record of the refinement has been spoiled.
  CoarseMesh(const Mesh& mesh, const LateValue& h_slow, Log& log);

  double spacing() const { return spacing_; }
  bool is_the_fine_mesh() const { return is_the_fine_mesh_; }

  /// The most hats that a node has.
  int width() const { return width_; }

  /// Of an owned node or a ghost.
  Hats hats_at(int node) const;

 private:
  /// On a box, places are counted in nodes, so that every rank computes the same heights.
  struct Axis {
    int which;
    double origin;
    double unit;
    double stride;
    double last;
  };

  double spacing_of_parents() const;
  void lay_lattice(double h_slow, bool is_given, Log& log);

  const Mesh& mesh_;
  const Field* parents_;
  std::vector<Axis> axes_;
  bool is_box_ = false;
  bool is_the_fine_mesh_ = false;
  double spacing_ = 0;
  int width_ = 1;
};

}  // namespace tawara::multiscale
