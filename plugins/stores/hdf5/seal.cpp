#include "seal.hpp"

#include <cstring>
#include <fstream>
#include <sstream>
#include <vector>

#include <fmt/core.h>
#include <zlib.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"

namespace tawara::store {
namespace {

constexpr std::string_view title = "Tawara checkpoint\n";
constexpr int format_version = 1;

std::string seal_for(const std::filesystem::path& file, int version) {
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(seal_bytes);
  std::vector<char> block(1 << 20);
  std::size_t bytes = seal_bytes;
  uLong crc = crc32(0, nullptr, 0);
  while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
    crc = crc32(crc, reinterpret_cast<const Bytef*>(block.data()), static_cast<uInt>(stream.gcount()));
    bytes += static_cast<std::size_t>(stream.gcount());
  }
  std::string text = fmt::format("{}version {}\nbytes {}\ncrc32 {:08x}\n", title, version, bytes, crc);
  text.resize(seal_bytes);
  return text;
}

}  // namespace

void seal(const std::filesystem::path& file) {
  const std::string text = seal_for(file, format_version);
  if (!(std::fstream(file, std::ios::binary | std::ios::in | std::ios::out) << text << std::flush))
    throw RunError(fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
  wait_for_disk(file);
}

void check_seal(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError(std::strerror(errno));
  std::string found(seal_bytes, '\0');
  stream.read(found.data(), seal_bytes);
  if (found.compare(0, title.size(), title) != 0) throw InputError("it is damaged, or is not a checkpoint");
  std::string word;
  int version = 0;
  std::istringstream(found.substr(title.size())) >> word >> version;
  if (version < 1 || found != seal_for(file, version))
    throw InputError("it is damaged: its length or checksum is wrong");
  if (version > format_version) {
    throw InputError(
        fmt::format("it is of format version {}, and this Tawara reads up to {}", version, format_version));
  }
}

}  // namespace tawara::store
