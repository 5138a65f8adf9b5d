#include "outcome.hpp"

#include <cmath>
#include <cstdio>
#include <new>

#include "tawara/parallel/rendezvous.hpp"
#include "tawara/parallel/runtime.hpp"
#include "tawara/support/error.hpp"

namespace tawara::cli {
namespace {

/// For a failed rank whose peers are stuck waiting for it. Of all such ranks, the lowest speaks and ends the
/// job.
void abort_unless_all_arrive(Rendezvous& end, const Outcome& outcome) {
  constexpr double patience_s = 3;
  constexpr int notice_tag = 0;
  if (end.all_arrive_within(patience_s)) return;
  const Comm comm = end.comm();
  for (int higher = comm.rank() + 1; higher < comm.size(); ++higher) {
    MPI_Request unwatched = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, higher, notice_tag, comm.handle(), &unwatched);
    MPI_Request_free(&unwatched);
  }  // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): a freed request needs no wait
  if (end.all_arrive_within(patience_s)) return;
  int lower_failed = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, notice_tag, comm.handle(), &lower_failed, MPI_STATUS_IGNORE);
  if (lower_failed == 0) MPI_Abort(MPI_COMM_WORLD, announce(outcome));
}

}  // namespace

Outcome attempt(const std::function<int()>& work) noexcept {
  try {
    return {work(), {}};
  } catch (const InputError& error) {
    return {wrong_input_status, error.what()};
  } catch (const std::bad_alloc&) {
    return {failed_status, "out of memory"};
  } catch (const std::exception& error) {
    return {failed_status, error.what()};
  }
}

int announce(const Outcome& outcome) noexcept {
  if (!outcome.message.empty()) std::fprintf(stderr, "error: %s\n", outcome.message.c_str());
  return outcome.status;
}

int on_all_ranks(const std::function<void()>& work) {
  const Runtime runtime;
  Rendezvous end(Comm::world());
  Outcome outcome = attempt([&] {
    work();
    return 0;
  });
  if (outcome.status != 0) abort_unless_all_arrive(end, outcome);
  end.all_arrive_within(HUGE_VAL);

  const Comm comm = end.comm();
  const int speaker = comm.rank_of_min(outcome.status != 0 ? 0 : 1);
  if (comm.rank() == speaker) announce(outcome);
  comm.broadcast(outcome.status, speaker);
  return outcome.status;
}

int on_first_rank(const std::function<void()>& work) {
  return on_all_ranks([&] {
    if (Comm::world().is_root()) work();
  });
}

}  // namespace tawara::cli
