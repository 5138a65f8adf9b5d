#include "output/folder_lock.hpp"

#include <chrono>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "tawara/support/error.hpp"
#include "tawara/support/stopwatch.hpp"

namespace tawara {
namespace {

int open_for_results(const std::filesystem::path& folder) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (!failure && access(folder.c_str(), W_OK) != 0) failure.assign(errno, std::generic_category());
  if (failure)
    throw InputError::placed(
        fmt::format("cannot write results to {}: {}", folder.string(), failure.message()));
  return open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder, double patience_s)
    : descriptor_(open_for_results(folder)) {
  const Stopwatch waited;
  while (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    if (waited.seconds() >= patience_s) {
      close(descriptor_);
      throw InputError::placed(
          fmt::format("another run is writing to {}. Choose another --out.", folder.string()));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

FolderLock::~FolderLock() { close(descriptor_); }

}  // namespace tawara
