#include "id_lookup.hpp"

#include <algorithm>
#include <numeric>

namespace tawara::store {
namespace {

template <class Key>
std::vector<int> order_by(int size, const Key& key) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  return order;
}

}  // namespace

IdLookup::Route::Route(const Comm& comm, std::vector<GlobalId> list)
    : ids(std::move(list)), outgoing_counts(comm.size()) {
  const auto rank_of = [&](int i) { return static_cast<std::size_t>(ids[i]) % outgoing_counts.size(); };
  order = order_by(count(ids), rank_of);
  for (const int i : order) ++outgoing_counts[rank_of(i)];
  incoming_counts = comm.incoming_counts(outgoing_counts);
}

template <class T>
std::vector<T> IdLookup::Route::send(const Comm& comm, const std::vector<T>& values) const {
  std::vector<T> grouped;
  grouped.reserve(order.size());
  for (const int i : order) grouped.push_back(values.at(i));
  return comm.exchange(grouped, outgoing_counts, incoming_counts);
}

IdLookup::IdLookup(const Comm& comm, std::vector<GlobalId> held, std::vector<GlobalId> wanted)
    : comm_(comm), held_(comm, std::move(held)), wanted_(comm, std::move(wanted)) {
  const std::vector<GlobalId> offered = held_.send(comm, held_.ids);
  const std::vector<int> by_id = order_by(count(offered), [&](int i) { return offered[i]; });
  for (const GlobalId id : wanted_.send(comm, wanted_.ids)) {
    const auto found = std::lower_bound(by_id.begin(), by_id.end(), id,
                                        [&](int i, GlobalId sought) { return offered[i] < sought; });
    is_complete_ = is_complete_ && found != by_id.end() && offered[*found] == id;
    if (is_complete_) matches_.push_back(*found);
  }
  is_complete_ = comm.all(is_complete_);
}

bool IdLookup::serves(const std::vector<GlobalId>& held, const std::vector<GlobalId>& wanted) const {
  return comm_.all(held == held_.ids && wanted == wanted_.ids);
}

std::vector<double> IdLookup::fetch(const std::vector<double>& held_values) const {
  const std::vector<double> offered = held_.send(comm_, held_values);
  std::vector<double> answers;
  answers.reserve(matches_.size());
  for (const int match : matches_) answers.push_back(offered[match]);
  answers = comm_.exchange(answers, wanted_.incoming_counts, wanted_.outgoing_counts);
  std::vector<double> values(answers.size());
  for (int i = 0; i < count(answers); ++i) values[wanted_.order[i]] = answers[i];
  return values;
}

}  // namespace tawara::store
