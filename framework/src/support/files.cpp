#include "tawara/support/files.hpp"

#include <cerrno>
#include <cstring>
#include <optional>

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include "tawara/support/error.hpp"

namespace tawara {
namespace {

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// Without a mark, UTF-16 shows itself by the zero half of its first character, which is ASCII.
const char* wide_encoding(const std::string& bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.compare(0, 2, "\xff\xfe") == 0 || (bytes[0] != '\0' && bytes[1] == '\0')) return "UTF-16LE";
  if (bytes.compare(0, 2, "\xfe\xff") == 0 || (bytes[0] == '\0' && bytes[1] != '\0')) return "UTF-16BE";
  return nullptr;
}

bool is_ascii(const std::string& bytes) {
  unsigned char seen = 0;
  for (const char c : bytes) seen |= static_cast<unsigned char>(c);
  return seen < 0x80;
}

}  // namespace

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

std::string decode_text(std::string bytes) {
  const char* wide = wide_encoding(bytes);
  if (wide == nullptr && is_ascii(bytes)) return bytes;
  for (const char* encoding : {wide != nullptr ? wide : "UTF-8", "UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = to_utf8(bytes, encoding)) {
      if (text->compare(0, 3, "\xef\xbb\xbf") == 0) text->erase(0, 3);
      return std::move(*text);
    }
  }
  return bytes;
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
