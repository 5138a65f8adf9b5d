#pragma once

#include <filesystem>

namespace tawara {

/// Sets room aside for a file to grow by so many bytes, creating it if need be, or throws RunError. For HDF5,
/// which hangs or crashes after a failed write.
void reserve_room(const std::filesystem::path& file, double more_bytes);

/// Gives back what was set aside and not used.
void release_room(const std::filesystem::path& file);

}  // namespace tawara
