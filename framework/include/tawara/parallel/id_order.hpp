#pragma once

#include <vector>

#include "tawara/parallel/comm.hpp"

namespace tawara {

/// Deals items out so that each rank has a consecutive block of ids. Files written block by block are then
/// the same on any number of ranks, and no rank holds more than its share.
class IdOrder {
 public:
  /// Every id from 0 to `total - 1` must be listed by exactly one rank.
  IdOrder(const Comm& comm, const std::vector<GlobalId>& ids, GlobalId total);

  GlobalId block_start() const { return start_of(comm_.rank()); }
  int block_size() const { return static_cast<int>(start_of(comm_.rank() + 1) - block_start()); }

  /// From one value for each listed id to one for each id of this rank's block.
  template <class T>
  std::vector<T> to_block(std::vector<T> values) const {
    if (!rising_.empty()) {
      const std::vector<T> listed = values;
      for (int i = 0; i < count(rising_); ++i) values[i] = listed[rising_[i]];
    }
    if (comm_.size() == 1) return values;
    const std::vector<T> arrived = comm_.exchange(values, outgoing_counts_, incoming_counts_);
    values.resize(arrived.size());
    for (int i = 0; i < count(arrived); ++i) values[slots_[i]] = arrived[i];
    return values;
  }

 private:
  GlobalId start_of(int rank) const { return total_ * rank / comm_.size(); }

  Comm comm_;
  GlobalId total_;
  std::vector<int> rising_;  // the listed items by rising id; empty if that is how they are listed
  std::vector<int> outgoing_counts_;
  std::vector<int> incoming_counts_;
  std::vector<int> slots_;
};

}  // namespace tawara
