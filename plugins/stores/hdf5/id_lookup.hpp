#pragma once

#include <vector>

#include "tawara/parallel/comm.hpp"

namespace tawara::store {

/// Brings values from the ranks that read them to those that want them. The two meet on a rank that the id
/// alone decides, so no rank holds more than its share.
class IdLookup {
 public:
  IdLookup(const Comm& comm, std::vector<GlobalId> held, std::vector<GlobalId> wanted);

  /// Whether, on every rank, it was made for these very ids.
  bool serves(const std::vector<GlobalId>& held, const std::vector<GlobalId>& wanted) const;

  /// Whether every id that any rank wants is held by one.
  bool is_complete() const { return is_complete_; }

  /// From one value for each held id to one for each wanted id.
  std::vector<double> fetch(const std::vector<double>& held_values) const;

 private:
  /// The way from a list of ids to their meeting ranks.
  struct Route {
    std::vector<GlobalId> ids;
    std::vector<int> order;  // of the list, grouped by rank
    std::vector<int> outgoing_counts, incoming_counts;

    Route(const Comm& comm, std::vector<GlobalId> list);

    template <class T>
    std::vector<T> send(const Comm& comm, const std::vector<T>& values) const;
  };

  Comm comm_;
  Route held_, wanted_;
  std::vector<int> matches_;  // for each request that meets here, which of the held values
  bool is_complete_ = true;
};

}  // namespace tawara::store
