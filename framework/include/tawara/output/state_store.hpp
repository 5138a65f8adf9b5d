#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "tawara/parallel/comm.hpp"
#include "tawara/support/archive.hpp"

namespace tawara {

/// The file format of checkpoints. Every rank makes every call.
class StateStore {
 public:
  using Interface = StateStore;
  static constexpr const char* kind = "store";
  using Visit = std::function<void(Archive&)>;

  struct Context {
    Comm comm;
  };

  virtual ~StateStore() = default;

  /// Returns once the file is whole and on disk. It may visit more than once. Throws RunError.
  virtual void write(const std::filesystem::path& file, const std::string& pipeline, const Visit& save) = 0;

  /// The pipeline that was written with the state. Throws InputError, saying only why, if the file is damaged
  /// or is not a checkpoint that this release reads.
  virtual std::string verify(const std::filesystem::path& file) = 0;

  /// Of a file that has been verified. Throws InputError, saying only why, if it lacks what is asked for.
  virtual void read(const std::filesystem::path& file, const Visit& load) = 0;
};

}  // namespace tawara
