#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "tawara/support/index.hpp"

namespace tawara {

/// Sets of the numbers from 0, each known by its lowest.
class DisjointSets {
 public:
  explicit DisjointSets(int size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  int root(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }

  /// That of each item.
  const std::vector<int>& roots() {
    for (int item = 0; item < count(parents_); ++item) parents_[item] = root(item);
    return parents_;
  }

  /// False if they were together already.
  bool join(int a, int b) {
    const int first = root(a), second = root(b);
    parents_[std::max(first, second)] = std::min(first, second);
    return first != second;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace tawara
