#pragma once

#include "tawara/tissue/tissue.hpp"

#include "coarse_mesh.hpp"

namespace tawara::multiscale {

/// The fine node that stands in for a coarse vertex.
struct Delegate {
  double height = 0;  // of the vertex's hat there
  GlobalId id = 0;
  int owner = 0;

  bool outranks(const Delegate& other) const {
    return height != other.height ? height > other.height : id < other.id;
  }
};

/// Divides the nodes under each hat into patches, within which conducting edges join cells of one kind. The
/// node of a patch where the hat is highest is its delegate.
///
/// In uniform tissue a hat has one patch, and the node at the vertex is the delegate. A border, a gap or a
/// scar cuts the patch in two, and each side then has a delegate of its own.
class Patches {
 public:
  /// Collective. `kinds` is by node, ghosts included, and negative where there is no cell to consider.
  Patches(const Mesh& mesh, const Tissue& tissue, const CoarseMesh& coarse, const std::vector<double>& kinds);

  struct Parent {
    Delegate delegate;
    double weight;
  };

  /// The weights add up to one. A delegate is its own only parent.
  std::vector<Parent> parents_of(int node) const;

 private:
  /// A hat at one node, in a forest with a tree for each patch.
  struct Slot {
    GlobalId vertex;
    float height;
    mutable int above;
  };

  int root_of(int slot) const;
  void join(int first_node, int second_node);
  void choose_delegates();
  bool hear_neighbors();

  const Mesh& mesh_;
  int width_;
  std::vector<int> starts_;  // of each node's slots
  std::vector<Slot> slots_;
  std::vector<int> patch_of_;  // by slot
  std::vector<Delegate> delegates_;
};

}  // namespace tawara::multiscale
