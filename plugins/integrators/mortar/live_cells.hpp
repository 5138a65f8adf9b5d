#pragma once

#include <string>
#include <vector>

#include "tawara/simulation/domain.hpp"

#include "broken_mesh.hpp"
#include "layout.hpp"

namespace tawara::mortar {

/// The cells of this rank's subdomains. Each has a coarse and a fine set, of which one lies dormant.
class LiveCells {
 public:
  /// The domain is on the broken mesh, and all three must outlive it.
  LiveCells(const Decomposition& parts, const BrokenMesh& mesh, Domain& domain);

  /// Whether every fine node has a coarse one of its own kind of cell to take its states from.
  bool can_be_coarse(int own_subdomain) const;

  /// A fine cell takes a weighted mean of the states of the coarse cells around it, so gates stay in range,
  /// and a coarse cell the states of the fine one at its place.
  void carry_over(const Layout& from, const Layout& to);
  void arrange(const Layout& layout);

  /// In uA/uF, at fine nodes of the broken mesh. It holds until the next call.
  void set_stimulus(const NodeValues& stimulus);
  void advance(double dt, const Vector& v);

  /// Writes a state or current of the chosen subdomains' cells where the layout keeps them.
  void read(const std::string& name, const Flags& chosen, const Layout& layout, const ConstVector& v,
            const Vector& values) const;

  /// Throws RunError on every rank, naming the node and the state, if V has blown up.
  void require_sound(double time, const Layout& layout, const ConstVector& v) const;

  void save_or_load(Archive& archive, const Layout& layout);

 private:
  /// Live cells of a batch, and where the layout keeps their V.
  struct Listing {
    Indices cells;
    Indices places;
    std::vector<CellRange> ranges;
  };

  struct Batch {
    IonicModel* model;
    const std::vector<int>* nodes;  // rising
    Vector v;
    Vector stimulus;
    Indices stimulated;
    Listing live;

    int state_count() const { return count(model->description().states); }
    int cell_from(int node) const;
    int cell_at(int node) const;
    std::vector<double> read(int state, const Indices& cells) const;
  };

  CellRange cells_of(const Batch& batch, int subdomain, bool refined) const;
  Listing list(const Batch& batch, const Layout& layout, const Flags& chosen) const;

  /// Calls `use(coarse cell, weight)` for the coarse cells of the batch that a fine one is made from.
  template <class Use>
  void each_source(const Batch& batch, int fine_cell, const Use& use) const;
  void refine(const Batch& batch, int subdomain) const;
  void coarsen(const Batch& batch, int subdomain) const;

  const Decomposition& parts_;
  const BrokenMesh& mesh_;
  Domain& domain_;
  std::vector<Batch> batches_;
};

}  // namespace tawara::mortar
