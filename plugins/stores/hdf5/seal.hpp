#pragma once

#include <cstddef>
#include <filesystem>

/// The text before the HDF5 data, which gives the format's version, the file's length and its CRC-32. It lets
/// damage be found before the HDF5 library, which trusts its input, sees the file.
namespace tawara::store {

inline constexpr std::size_t seal_bytes = 512;

/// Fills it in and waits for the disk. Throws RunError.
void seal(const std::filesystem::path& file);

/// Throws InputError.
void check_seal(const std::filesystem::path& file);

}  // namespace tawara::store
