#pragma once

#include <functional>
#include <string>

namespace tawara::cli {

inline constexpr int failed_status = 1;
inline constexpr int wrong_input_status = 2;

struct Outcome {
  int status = 0;
  std::string message;
};

/// Runs work that returns an exit status, and turns what it throws into one.
Outcome attempt(const std::function<int()>& work) noexcept;

/// Prints the message, if there is one, and returns the status.
int announce(const Outcome& outcome) noexcept;

/// Starts MPI and Kokkos and runs the work on every rank. If it fails on any, all end, with one message.
int on_all_ranks(const std::function<void()>& work);

/// The same for work that only one rank can do.
int on_first_rank(const std::function<void()>& work);

}  // namespace tawara::cli
