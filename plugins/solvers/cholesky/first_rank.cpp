#include "first_rank.hpp"

#include <algorithm>
#include <numeric>

namespace tawara::cholesky {
namespace {

std::vector<int> all_to_first(int size, const Comm& comm) {
  std::vector<int> counts(comm.size());
  counts[0] = size;
  return counts;
}

template <class T>
std::vector<T> on_first(const std::vector<T>& values, const Comm& comm) {
  const std::vector<int> counts = all_to_first(count(values), comm);
  return comm.exchange(values, counts, comm.incoming_counts(counts));
}

}  // namespace

FirstRank::FirstRank(const SparseMatrix& matrix, const Comm& comm)
    : comm_(comm),
      counts_(comm.incoming_counts(all_to_first(matrix.row_count(), comm))),
      starts_(comm.size()) {
  std::exclusive_scan(counts_.begin(), counts_.end(), starts_.begin(), 0);
  const auto own_ids = matrix.column_ids.begin();
  const std::vector<GlobalId> ids = on_first(std::vector(own_ids, own_ids + matrix.row_count()), comm);
  places_.resize(ids.size());
  std::iota(places_.begin(), places_.end(), 0);
  std::sort(places_.begin(), places_.end(), [&](int a, int b) { return ids[a] < ids[b]; });
  for (const int place : places_) sorted_ids_.push_back(ids[place]);
  whole_ = Vector("cholesky::gathered", comm.size() > 1 ? ids.size() : 0);
  staged_whole_ = Kokkos::create_mirror_view(Kokkos::HostSpace(), whole_);
}

std::vector<Entry> FirstRank::whole_matrix(const SparseMatrix& matrix) const {
  struct EntryById {
    GlobalId row, column;
    double value;
  };
  std::vector<EntryById> own;
  for (int row = 0; row < matrix.row_count(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      own.push_back({matrix.column_ids[row], matrix.column_ids[matrix.columns[k]], matrix.values[k]});
  }
  const auto number = [&](GlobalId id) {
    return static_cast<int>(std::lower_bound(sorted_ids_.begin(), sorted_ids_.end(), id) -
                            sorted_ids_.begin());
  };
  std::vector<Entry> entries;
  for (const auto& [row, column, value] : on_first(own, comm_))
    entries.push_back({number(row), number(column), value});
  return entries;
}

const Vector& FirstRank::gather(const Vector& rows) {
  const auto staged = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), rows);
  MPI_Gatherv(staged.data(), count(rows), MPI_DOUBLE, staged_whole_.data(), counts_.data(), starts_.data(),
              MPI_DOUBLE, 0, comm_.handle());
  Kokkos::deep_copy(whole_, staged_whole_);
  return whole_;
}

void FirstRank::scatter(const Vector& rows) {
  Kokkos::deep_copy(staged_whole_, whole_);
  const auto staged = Kokkos::create_mirror_view(Kokkos::HostSpace(), rows);
  MPI_Scatterv(staged_whole_.data(), counts_.data(), starts_.data(), MPI_DOUBLE, staged.data(), count(rows),
               MPI_DOUBLE, 0, comm_.handle());
  Kokkos::deep_copy(rows, staged);
}

}  // namespace tawara::cholesky
