#include "support/digest.hpp"

#include <algorithm>
#include <fstream>
#include <vector>

namespace tawara {

void Digest::add(const std::filesystem::path& file, std::int64_t first_byte, std::int64_t bytes) {
  constexpr std::int64_t block_bytes = 65536;
  std::vector<char> block(block_bytes);
  std::ifstream stream(file, std::ios::binary);
  for (stream.seekg(first_byte); stream.read(block.data(), std::min(bytes, block_bytes)).gcount() > 0;
       bytes -= stream.gcount()) {
    for (std::streamsize k = 0; k < stream.gcount(); ++k)
      value_ = (value_ ^ static_cast<unsigned char>(block[k])) * 0x100000001b3ULL;
  }
}

}  // namespace tawara
