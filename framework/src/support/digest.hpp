#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>

namespace tawara {

/// The 64-bit FNV-1a hash of the bytes of files.
class Digest {
 public:
  void add(const std::filesystem::path& file, std::int64_t first_byte = 0,
           std::int64_t bytes = std::numeric_limits<std::int64_t>::max());

  std::uint64_t value() const { return value_; }

  /// As many of its bits as an archive's number holds.
  double as_number() const { return static_cast<double>(value_ >> 11U); }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325ULL;
};

}  // namespace tawara
