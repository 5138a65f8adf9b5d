#include <algorithm>
#include <optional>

#include <fmt/core.h>
#include <iconv.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"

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

/// Of the UTF-8 character at the start of some bytes; 0 if there is none.
std::size_t character_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead < 0x80   ? 1
                             : lead < 0xc2 ? 0
                             : lead < 0xe0 ? 2
                             : lead < 0xf0 ? 3
                             : lead < 0xf5 ? 4
                                           : 0;
  for (std::size_t k = 1; k < length; ++k) {
    if (k == bytes.size() || (bytes[k] & 0xc0) != 0x80) return 0;
  }
  return length;
}

/// Text that is only partly UTF-8 would be garbled in any one encoding. A code page also has some pairs of
/// bytes that pass for UTF-8, but seldom all those of a line, or most of a file.
void require_one_encoding(std::string_view bytes, const std::filesystem::path& file) {
  // With a zero byte it is UTF-16, or no text at all.
  if (bytes.find('\0') != std::string_view::npos) return;
  const char line_end = bytes.find('\n') == std::string_view::npos ? '\r' : '\n';
  std::size_t characters = 0, strays = 0, utf8_line = 0, stray_line = 0;
  unsigned char stray = 0;
  for (std::size_t at = 0, line = 1; at < bytes.size(); ++line) {
    const std::size_t characters_before = characters, strays_before = strays;
    for (bool has_ended = false; !has_ended && at < bytes.size();) {
      const std::size_t length = character_length(bytes.substr(at));
      if (length > 1) ++characters;
      if (length == 0 && strays++ == 0) {
        stray = static_cast<unsigned char>(bytes[at]);
        stray_line = line;
      }
      has_ended = bytes[at] == line_end;
      at += std::max<std::size_t>(length, 1);
    }
    if (utf8_line == 0 && characters > characters_before && strays == strays_before) utf8_line = line;
  }
  if (utf8_line == 0 || strays == 0 || strays > characters) return;
  throw InputError(fmt::format(
      "cannot read {}: line {} has the byte 0x{:02X}, which is not UTF-8, but line {} has UTF-8, so the "
      "encoding is ambiguous. Retype that character, and save the file as UTF-8",
      file.string(), stray_line, stray, utf8_line));
}

}  // namespace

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

std::string read_text(const std::filesystem::path& file, std::uintmax_t limit) {
  std::string bytes = read_bytes(file, limit);
  if (!is_ascii(bytes)) require_one_encoding(bytes, file);
  return decode_text(std::move(bytes));
}

}  // namespace tawara
