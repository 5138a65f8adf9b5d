#include "building/compiler.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <set>
#include <sstream>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tawara/plugin/registry.hpp"
#include "tawara/support/files.hpp"

#include "toolchain.hpp"

namespace tawara::cellml {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t most_header_bytes = 64 << 20;

/// What -march=native means here. A cache may be shared by unlike machines.
std::string processor_features() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    if (line.rfind("flags", 0) == 0 || line.rfind("Features", 0) == 0) return line;
  }
  return {};
}

/// CMake writes "SHELL:" before flags that belong together, such as those of OpenMP.
void add_flag(const std::string& flag, std::vector<std::string>& words) {
  const std::string prefix = "SHELL:";
  if (flag.rfind(prefix, 0) == 0) {
    std::istringstream group(flag.substr(prefix.size()));
    for (std::string word; group >> word;) words.push_back(word);
  } else if (!flag.empty()) {
    words.push_back(flag);
  }
}

/// Runs a program with no shell, with its messages going to a file. Returns whether it succeeded.
bool succeeds(std::vector<std::string> words, const fs::path& messages) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, messages.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw InputError(fmt::format(
        "a CellML model needs a C++ compiler the first time that it is used, and {} cannot be started: {}. "
        "Install it, or name another in TAWARA_CXX.",
        words[0], std::strerror(failure)));
  }
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status == 0;
}

}  // namespace

Compiler::Compiler() : header_folders_{installation_prefix() / "include"} {
  const char* chosen = std::getenv("TAWARA_CXX");
  program_ = chosen != nullptr && *chosen != '\0' ? chosen : toolchain::compiler;
  if (!exists(header_folders_[0] / "tawara/cells")) header_folders_.emplace_back(toolchain::source_headers);
  if (!exists(header_folders_.back() / "tawara/cells")) {
    throw InputError(fmt::format("a CellML model needs Tawara's headers, which are missing from {}",
                                 header_folders_[0].string()));
  }
}

std::vector<std::string> Compiler::identity() const {
  std::vector<std::string> identity{program_, toolchain::version, processor_features()};
  identity.insert(identity.end(), std::begin(toolchain::flags), std::end(toolchain::flags));
  for (const fs::path& folder : header_folders_) {
    std::set<fs::path> headers;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder / "tawara")) {
      if (entry.path().extension() == ".hpp") headers.insert(entry);
    }
    for (const fs::path& header : headers) identity.push_back(read_bytes(header, most_header_bytes));
  }
  return identity;
}

void Compiler::compile(const fs::path& source, const fs::path& library) const {
  std::vector<std::string> words{program_};
  for (const fs::path& folder : header_folders_) words.push_back("-I" + folder.string());
  for (const char* flag : toolchain::flags) add_flag(flag, words);
  words.insert(words.end(),
               {source, "-o", library, installation_prefix() / "lib" / toolchain::framework_library});
  const fs::path messages = library.string() + ".log";
  if (succeeds(words, messages) && exists(library)) return;
  throw RunError(fmt::format("{} failed to compile {}:\n{}", program_, source.string(),
                             read_text(messages, most_header_bytes).substr(0, 2000)));
}

}  // namespace tawara::cellml
