#include "tawara/parallel/id_order.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/subset.hpp"

namespace tawara {

IdOrder::IdOrder(const Comm& comm, const std::vector<GlobalId>& ids, GlobalId total)
    : comm_(comm), total_(total), outgoing_counts_(comm.size()) {
  if (!std::is_sorted(ids.begin(), ids.end())) {
    rising_.resize(ids.size());
    std::iota(rising_.begin(), rising_.end(), 0);
    std::sort(rising_.begin(), rising_.end(), [&](int a, int b) { return ids[a] < ids[b]; });
  }
  if (comm.size() == 1) return;
  const std::vector<GlobalId> sorted = rising_.empty() ? ids : subset(ids, rising_);
  int rank = 0;
  for (const GlobalId id : sorted) {
    while (id >= start_of(rank + 1)) ++rank;
    ++outgoing_counts_[rank];
  }
  incoming_counts_ = comm.incoming_counts(outgoing_counts_);
  for (const GlobalId id : comm.exchange(sorted, outgoing_counts_, incoming_counts_)) {
    slots_.push_back(static_cast<int>(id - block_start()));
  }
}

}  // namespace tawara
