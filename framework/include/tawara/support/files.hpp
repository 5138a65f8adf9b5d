#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace tawara {

/// A file's bytes. Throws InputError if it cannot be read or is longer than the limit.
std::string read_bytes(const std::filesystem::path& file, std::uintmax_t limit);

/// Text as UTF-8 with no byte-order mark, from UTF-8, UTF-16 or, failing those, Windows-1252.
std::string decode_text(std::string bytes);

/// A file's decoded text. Also throws InputError, naming the line, if only some of it is UTF-8.
std::string read_text(const std::filesystem::path& file, std::uintmax_t limit);

/// For a file that a resumed run goes on with. Throws InputError, saying only why, if it has fewer bytes.
void require_earlier_part(const std::filesystem::path& file, std::uintmax_t bytes);

/// A file that takes its name only once it is whole, so that a failed write harms no earlier file.
class WholeFile {
 public:
  explicit WholeFile(std::filesystem::path file);
  WholeFile(const WholeFile&) = delete;
  WholeFile& operator=(const WholeFile&) = delete;
  ~WholeFile();

  std::ostream& stream() { return stream_; }

  /// Throws RunError if any write failed.
  void commit();

 private:
  std::filesystem::path file_;
  std::filesystem::path partial_;
  std::ofstream stream_;
};

void write_whole_file(const std::filesystem::path& file, std::string_view content);

/// Returns once a file or folder would outlast a power cut; at once, if there is none. Throws RunError if the
/// disk reports a failed write.
void wait_for_disk(const std::filesystem::path& path);

}  // namespace tawara
