#pragma once

#include <numeric>
#include <vector>

#include "decomposition.hpp"

namespace tawara::mortar {

/// Which subdomains are refined, and where this rank's vectors keep the values of each.
///
/// A vector has this rank's subdomains end to end, each filled up to whole slices, and then room for copies
/// of some others. A margin at each end lets a stencil reach past the first and the last.
class Layout {
 public:
  /// The decomposition must outlive it.
  Layout(const Decomposition& parts, Flags refined, const Flags& copied)
      : parts_(&parts), refined_(std::move(refined)), starts_(parts.size(), -1) {
    const auto place = [&](int subdomain) {
      starts_[subdomain] = size_;
      size_ += whole_slices(nodes(subdomain).size());
    };
    const Lattice fine = parts.nodes(true);
    size_ = own_begin_ = whole_slices(fine.index({1, 1, parts.dimension() > 2 ? 1 : 0}));
    for (const int subdomain : parts.own()) place(subdomain);
    own_end_ = size_;
    for (int subdomain = 0; subdomain < parts.size(); ++subdomain) {
      if (copied[subdomain] && !parts.owns(subdomain)) place(subdomain);
    }
    size_ += own_begin_;
  }

  const Decomposition& parts() const { return *parts_; }
  const Flags& refined() const { return refined_; }
  bool is_refined(int subdomain) const { return refined_[subdomain]; }
  Lattice nodes(int subdomain) const { return parts_->nodes(refined_[subdomain]); }

  /// Negative if this rank has no room for it.
  int start(int subdomain) const { return starts_[subdomain]; }
  int own_begin() const { return own_begin_; }
  int own_end() const { return own_end_; }
  int size() const { return size_; }

  /// For the node of a subdomain in its present form, on whichever rank.
  GlobalId id(int subdomain, int node) const {
    return GlobalId{subdomain} * parts_->nodes(true).size() + node;
  }

  /// Adds the places of a subdomain's nodes to a list.
  void list(int subdomain, std::vector<int>& places) const {
    const int size = nodes(subdomain).size();
    places.resize(places.size() + size);
    std::iota(places.end() - size, places.end(), start(subdomain));
  }

 private:
  const Decomposition* parts_;
  Flags refined_;
  std::vector<int> starts_;
  int own_begin_ = 0;
  int own_end_ = 0;
  int size_ = 0;
};

}  // namespace tawara::mortar
