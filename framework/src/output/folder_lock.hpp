#pragma once

#include <filesystem>

namespace tawara {

/// Keeps other runs out of a folder until this process ends, however it ends. On a file system without locks
/// it does nothing.
class FolderLock {
 public:
  /// Makes the folder. Throws InputError if it cannot be written, or another run still has it after the wait.
  FolderLock(const std::filesystem::path& folder, double patience_s);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_;
};

}  // namespace tawara
