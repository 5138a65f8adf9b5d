#include "launch.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "tawara/parallel/runtime.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/kokkos.hpp"
#include "tawara/support/table.hpp"

#include "signals.hpp"

namespace tawara::cli {
namespace {

#ifdef KOKKOS_ENABLE_OPENMP
constexpr bool has_threads = true;
#else
constexpr bool has_threads = false;
#endif
constexpr const char* threads_variable = "OMP_NUM_THREADS";

}  // namespace

int available_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  std::set<std::string> cores;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (!CPU_ISSET(cpu, &allowed)) continue;
    std::string siblings = std::to_string(cpu);
    std::ifstream(fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", cpu)) >>
        siblings;
    cores.insert(siblings);
  }
  auto usable = static_cast<double>(cores.size());
  // A container may see more cores than it has time on.
  double quota = 0, period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period) usable = std::min(usable, quota / period);
  return std::max(1, static_cast<int>(usable));
}

int usual_ranks() {
  if (!device_is_host) return 1;
  const char* threads = has_threads ? std::getenv(threads_variable) : nullptr;
  const double each = threads != nullptr ? number_in(threads).value_or(1) : 1;
  return std::max(1, static_cast<int>(available_cores() / std::max(1.0, each)));
}

void share_cores_among(int processes) {
  if (!has_threads) return;
  setenv(threads_variable, std::to_string(std::max(1, available_cores() / processes)).c_str(), 0);
}

int relaunch(int ranks, const std::vector<std::string>& arguments) {
  // Open MPI's settings go in the environment, where the user's own win and other MPIs ignore them.
  const std::pair<const char*, const char*> settings[] = {
      {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
      {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
      {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
      {"OMPI_MCA_hwloc_base_binding_policy", "none"},  // or runs side by side would share the first cores
      {"OMPI_MCA_mpi_yield_when_idle", "1"},
      {"OMPI_MCA_orte_execute_quiet", "1"},
      {"OMPI_MCA_odls_base_sigkill_timeout", "0"},
      {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"},  // containers often forbid it
  };
  for (const auto& [name, value] : settings) setenv(name, value, 0);
  share_cores_among(ranks);
  give_mpi_its_own_folder();

  std::vector<std::string> words{TAWARA_MPIEXEC, "-n", std::to_string(ranks),
                                 std::filesystem::read_symlink("/proc/self/exe")};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  // The launcher would swallow the caller's input, such as the rest of a shell loop's list.
  if (std::freopen("/dev/null", "r", stdin) == nullptr) throw RunError("cannot open /dev/null");
  const pid_t parent = getpid(), launcher = fork();
  if (launcher > 0) return supervise(launcher);
  if (launcher == 0) {
    // Out of reach of the terminal's interrupt, but not outliving this process if that is killed.
    setpgid(0, 0);
    std::signal(SIGTTOU, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) _exit(1);
    execvp(argv[0], argv.data());
  }
  throw RunError(fmt::format("cannot start {}: {}. Install MPI's launcher, or add --ranks 1.", words[0],
                             std::strerror(errno)));
}

}  // namespace tawara::cli
