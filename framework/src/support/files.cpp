#include "tawara/support/files.hpp"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "tawara/support/error.hpp"

namespace tawara {

std::string read_bytes(const std::filesystem::path& file, std::uintmax_t limit) {
  const auto refusal = [&](const std::string& why) {
    return InputError(fmt::format("cannot read {}: {}", file.string(), why));
  };
  std::error_code failure;
  if (std::filesystem::is_other(file, failure))
    throw refusal("it is a pipe or a device. Save it to a file first");
  const std::uintmax_t size = std::filesystem::file_size(file, failure);
  if (failure) throw refusal(failure.message());
  if (size > limit) throw refusal(fmt::format("it has {} bytes and the limit is {}", size, limit));
  std::string bytes(size, '\0');
  std::ifstream stream(file, std::ios::binary);
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) throw refusal(std::strerror(errno));
  return bytes;
}

void require_earlier_part(const std::filesystem::path& file, std::uintmax_t bytes) {
  std::error_code missing;
  const std::uintmax_t found = std::filesystem::file_size(file, missing);
  if (bytes > 0 && (missing || found < bytes))
    throw InputError(fmt::format("the earlier part of {} is missing", file.string()));
}

WholeFile::WholeFile(std::filesystem::path file)
    : file_(std::move(file)), partial_(file_.string() + ".partial"), stream_(partial_, std::ios::binary) {}

WholeFile::~WholeFile() {
  std::error_code ignored;
  std::filesystem::remove(partial_, ignored);
}

void WholeFile::commit() {
  stream_.close();
  std::error_code failure;
  if (stream_.fail()) {
    failure.assign(errno != 0 ? errno : EIO, std::generic_category());
  } else {
    std::filesystem::rename(partial_, file_, failure);
  }
  if (failure) throw RunError(fmt::format("cannot write {}: {}", file_.string(), failure.message()));
}

void write_whole_file(const std::filesystem::path& file, std::string_view content) {
  WholeFile whole(file);
  whole.stream() << content;
  whole.commit();
}

void wait_for_disk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  const int failure = fsync(descriptor) != 0 ? errno : 0;
  close(descriptor);
  if (failure == EIO || failure == ENOSPC || failure == EDQUOT)
    throw RunError(fmt::format("cannot write {}: {}", path.string(), std::strerror(failure)));
}

}  // namespace tawara
