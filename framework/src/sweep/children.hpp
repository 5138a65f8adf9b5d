#pragma once

#include <csignal>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tawara/support/stopwatch.hpp"

namespace tawara::sweep {

/// Processes that run side by side and never outlive this one. While it exists, an interrupt is passed on to
/// them instead of ending this process, and a second one kills them.
class Children {
 public:
  struct Ending {
    int tag;
    int status;  // 0 if a signal ended it
    int signal;
  };

  Children();
  Children(const Children&) = delete;
  Children& operator=(const Children&) = delete;
  ~Children();

  /// With no shell and no input; all that it prints goes to the log. Throws RunError.
  void start(int tag, std::vector<std::string> command, const std::filesystem::path& log);

  /// For one to end. Gives nothing if the wait was interrupted.
  std::optional<Ending> wait();

  int running() const { return static_cast<int>(tags_.size()); }
  bool is_interrupted() const { return is_interrupted_; }

 private:
  void stop_all();

  std::map<pid_t, int> tags_;
  sigset_t watched_{};
  sigset_t earlier_mask_{};
  bool is_interrupted_ = false;
  Stopwatch since_interrupt_;
};

}  // namespace tawara::sweep
