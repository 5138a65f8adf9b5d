#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace tawara {

enum class NumberType { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };
enum class Encoding { text, little_endian, big_endian };

inline std::size_t size_of(NumberType type) {
  constexpr std::array<std::size_t, 10> sizes{1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
  return sizes[static_cast<int>(type)];
}

template <class T>
void decode_as(std::string_view bytes, Encoding encoding, double* values) {
  constexpr Encoding native =
      __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? Encoding::big_endian : Encoding::little_endian;
  for (std::size_t at = 0; at + sizeof(T) <= bytes.size(); at += sizeof(T)) {
    std::array<char, sizeof(T)> ordered;
    std::memcpy(ordered.data(), &bytes[at], sizeof(T));
    if (encoding != native) std::reverse(ordered.begin(), ordered.end());
    T value;
    std::memcpy(&value, ordered.data(), sizeof(T));
    *values++ = static_cast<double>(value);
  }
}

/// Stores all the numbers that the bytes hold.
inline void decode(std::string_view bytes, NumberType type, Encoding encoding, double* values) {
  // clang-format off
  switch (type) {
    case NumberType::int8: return decode_as<std::int8_t>(bytes, encoding, values);
    case NumberType::uint8: return decode_as<std::uint8_t>(bytes, encoding, values);
    case NumberType::int16: return decode_as<std::int16_t>(bytes, encoding, values);
    case NumberType::uint16: return decode_as<std::uint16_t>(bytes, encoding, values);
    case NumberType::int32: return decode_as<std::int32_t>(bytes, encoding, values);
    case NumberType::uint32: return decode_as<std::uint32_t>(bytes, encoding, values);
    case NumberType::int64: return decode_as<std::int64_t>(bytes, encoding, values);
    case NumberType::uint64: return decode_as<std::uint64_t>(bytes, encoding, values);
    case NumberType::float32: return decode_as<float>(bytes, encoding, values);
    case NumberType::float64: return decode_as<double>(bytes, encoding, values);
  }
  // clang-format on
}

/// The first number that the bytes hold.
inline double decoded(std::string_view bytes, NumberType type, Encoding encoding) {
  double value = 0;
  decode(bytes.substr(0, size_of(type)), type, encoding, &value);
  return value;
}

}  // namespace tawara
