#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace tawara {

inline void put_base64(std::string& text, std::string_view bytes) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::size_t out = text.size();
  text.resize(out + (bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t at = 0; at < bytes.size(); at += 3, out += 4) {
    const std::size_t size = std::min<std::size_t>(3, bytes.size() - at);
    unsigned bits = 0;
    for (std::size_t k = 0; k < size; ++k) bits |= static_cast<unsigned char>(bytes[at + k]) << (16 - 8 * k);
    for (std::size_t k = 0; k <= size; ++k) text[out + k] = alphabet[(bits >> (18 - 6 * k)) % 64];
  }
}

}  // namespace tawara
