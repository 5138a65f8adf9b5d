#include "tawara/support/disk_room.hpp"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

/// Returns the error's number, or 0.
int try_to_reserve(int descriptor, const std::filesystem::path& file, off_t more_bytes) {
  const off_t size = lseek(descriptor, 0, SEEK_END);
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && static_cast<rlim_t>(size + more_bytes) > limit.rlim_cur)
    return EFBIG;
  if (fallocate(descriptor, FALLOC_FL_KEEP_SIZE, size, more_bytes) == 0) return 0;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) return errno;
  // Some file systems cannot set room aside, and only say how much there is.
  std::error_code unknown;
  const std::filesystem::space_info disk = std::filesystem::space(file, unknown);
  return !unknown && disk.capacity > 0 && disk.available < static_cast<std::uintmax_t>(more_bytes) ? ENOSPC
                                                                                                   : 0;
}

}  // namespace

void reserve_room(const std::filesystem::path& file, double more_bytes) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  const int failure =
      descriptor < 0 ? errno : try_to_reserve(descriptor, file, static_cast<off_t>(more_bytes));
  if (descriptor >= 0) close(descriptor);
  if (failure == 0) return;
  throw RunError(fmt::format("cannot write {} to {}: {}", bytes_text(more_bytes), file.string(),
                             std::strerror(failure)));
}

void release_room(const std::filesystem::path& file) {
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(file, failure);
  if (!failure) std::filesystem::resize_file(file, size, failure);
}

}  // namespace tawara
