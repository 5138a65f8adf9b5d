#include "sweep/children.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tawara/support/error.hpp"

namespace tawara::sweep {

Children::Children() {
  // An ignored SIGCHLD, which can be inherited, would leave nothing to wait for.
  std::signal(SIGCHLD, SIG_DFL);
  sigemptyset(&watched_);
  for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGUSR1}) sigaddset(&watched_, signal);
  struct sigaction on_hangup {};
  sigaction(SIGHUP, nullptr, &on_hangup);
  if (on_hangup.sa_handler != SIG_IGN) sigaddset(&watched_, SIGHUP);  // as it is under nohup
  sigprocmask(SIG_BLOCK, &watched_, &earlier_mask_);
}

Children::~Children() {
  if (running() > 0) stop_all();
  while (running() > 0) wait();
  sigprocmask(SIG_SETMASK, &earlier_mask_, nullptr);
}

void Children::start(int tag, std::vector<std::string> command, const std::filesystem::path& log) {
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (output < 0) throw RunError(fmt::format("cannot write {}: {}", log.string(), std::strerror(errno)));
  const pid_t parent = getpid(), child = fork();
  if (child == 0) {
    // A group of its own, so that the terminal's interrupt reaches it once, through us.
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sigprocmask(SIG_SETMASK, &earlier_mask_, nullptr);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    if (getppid() == parent) execv(words[0], words.data());
    std::perror("error: cannot start the run");
    _exit(1);
  }
  const int failure = errno;
  close(output);
  if (child < 0) throw RunError(fmt::format("cannot start a run: {}", std::strerror(failure)));
  tags_[child] = tag;
}

std::optional<Children::Ending> Children::wait() {
  for (;;) {
    for (const auto [child, tag] : tags_) {
      int state = 0;
      if (waitpid(child, &state, WNOHANG) == 0) continue;
      tags_.erase(child);
      return Ending{tag, WIFEXITED(state) ? WEXITSTATUS(state) : 0, WIFSIGNALED(state) ? WTERMSIG(state) : 0};
    }
    // `timeout` and batch systems send one request to both the process and its group.
    constexpr double echo_s = 0.5;
    const int signal = sigwaitinfo(&watched_, nullptr);
    if (signal > 0 && signal != SIGCHLD && !(is_interrupted_ && since_interrupt_.seconds() < echo_s)) {
      stop_all();
      return std::nullopt;
    }
  }
}

void Children::stop_all() {
  for (const auto& [child, tag] : tags_)
    kill(is_interrupted_ ? -child : child, is_interrupted_ ? SIGKILL : SIGTERM);
  is_interrupted_ = true;
  since_interrupt_ = {};
}

}  // namespace tawara::sweep
