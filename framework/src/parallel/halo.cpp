#include "tawara/parallel/halo.hpp"

#include "tawara/linear/vectors.hpp"

namespace tawara {

Halo::Side Halo::make_side(const GhostLinks& links, std::vector<int> GhostLink::*indices) {
  Side side;
  std::vector<int> all;
  side.starts.push_back(0);
  for (const GhostLink& link : links) {
    all.insert(all.end(), (link.*indices).begin(), (link.*indices).end());
    side.starts.push_back(count(all));
  }
  side.at = to_device("tawara::halo indices", all);
  side.packed = Vector("tawara::halo values", all.size());
  side.staged = Kokkos::create_mirror_view(Kokkos::HostSpace(), side.packed);
  return side;
}

Halo::Halo(const Comm& comm, const GhostLinks& links)
    : comm_(comm),
      send_(make_side(links, &GhostLink::send)),
      receive_(make_side(links, &GhostLink::receive)),
      requests_(2 * links.size()) {
  for (const GhostLink& link : links) ranks_.push_back(link.rank);
}

void Halo::update(const Vector& values) {
  start(values);
  finish(values);
}

void Halo::start(const Vector& values) {
  if (ranks_.empty()) return;
  constexpr int tag = 2;
  const int links = count(ranks_);
  for (int k = 0; k < links; ++k) {
    MPI_Irecv(receive_.staged.data() + receive_.starts[k], receive_.starts[k + 1] - receive_.starts[k],
              MPI_DOUBLE, ranks_[k], tag, comm_.handle(), &requests_[k]);
  }
  gather(values, send_.at, send_.packed);
  Kokkos::deep_copy(send_.staged, send_.packed);
  for (int k = 0; k < links; ++k) {
    MPI_Isend(send_.staged.data() + send_.starts[k], send_.starts[k + 1] - send_.starts[k], MPI_DOUBLE,
              ranks_[k], tag, comm_.handle(), &requests_[links + k]);
  }
}

void Halo::finish(const Vector& values) {
  if (ranks_.empty()) return;
  MPI_Waitall(count(requests_), requests_.data(), MPI_STATUSES_IGNORE);
  Kokkos::deep_copy(receive_.packed, receive_.staged);
  scatter(receive_.packed, receive_.at, values);
}

}  // namespace tawara
