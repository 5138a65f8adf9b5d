#include "signals.hpp"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <initializer_list>

#include <sys/wait.h>

#include "tawara/support/error.hpp"

namespace tawara::cli {
namespace {

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): a signal handler has no other memory
std::atomic<long> first_signal_ms{0};
std::atomic<pid_t> supervised{0};
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

void on_stop_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long now_ms = 1 + now.tv_sec * 1000 + now.tv_nsec / 1000000;
  if (first_signal_ms == 0) {
    first_signal_ms = now_ms;
    if (supervised != 0) kill(supervised, SIGUSR1);
  } else if (number == SIGINT && now_ms > first_signal_ms + 1000) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

void on_job_control(int number) {
  kill(supervised, number);
  if (number == SIGTSTP) std::raise(SIGSTOP);
}

bool handle(std::initializer_list<int> numbers, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int number : numbers) sigaction(number, &action, nullptr);
  return true;
}

}  // namespace

bool was_asked_to_stop() {
  static const bool is_listening = handle({SIGINT, SIGTERM, SIGUSR1}, on_stop_signal);
  return is_listening && first_signal_ms != 0;
}

int supervise(pid_t launcher) {
  supervised = launcher;
  handle({SIGTSTP, SIGCONT}, on_job_control);
  was_asked_to_stop();
  int status = 0;
  while (waitpid(launcher, &status, 0) < 0 && errno == EINTR) {
  }
  // The ranks listen only once they have something to save.
  if (was_asked_to_stop() && WIFEXITED(status) && WEXITSTATUS(status) == 128 + SIGUSR1)
    throw RunError("the run was stopped during its set-up, with nothing to save yet.");
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace tawara::cli
