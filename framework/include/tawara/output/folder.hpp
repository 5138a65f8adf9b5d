#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "tawara/parallel/comm.hpp"

namespace tawara {

/// The folder of a run's results. Files are claimed before any is written, so that a clash stops the run
/// while everything is still as it was. Every rank makes every call.
class OutputFolder {
 public:
  static constexpr const char* summary_file = "summary.json";

  OutputFolder(std::filesystem::path path, const Comm& comm);

  /// For the files of a further domain. Throws InputError if the name cannot be a folder's.
  OutputFolder subfolder(const std::string& name) const;

  const std::filesystem::path& path() const { return path_; }

  /// By the whole run, relative to its top folder.
  const std::vector<std::string>& claimed() const;

  /// Gives the path for a file. Throws InputError if the name is taken, is not a plain file name, or lacks
  /// the extension.
  std::filesystem::path claim(const std::string& name, const std::string& extension);

  /// The same for a file that the run may never write, and that `claimed` leaves out.
  std::filesystem::path reserve(const std::string& name, const std::string& extension);

  /// Makes the folder, and keeps other runs out of it. If it holds any claimed file, throws InputError; or,
  /// if told to overwrite, removes those and the others that the earlier run listed, so that two runs'
  /// results are never mixed.
  void open(bool overwrite) const;

  /// In place of `open`, for a run that goes on from a checkpoint: only the summary is removed.
  void reopen() const;

  /// Asks for the whole run's state to be saved once all observers have seen the present moment.
  void request_checkpoint();
  bool take_checkpoint_request();

 private:
  struct Shared;

  std::filesystem::path path_;
  std::string prefix_;
  std::shared_ptr<Shared> shared_;
};

}  // namespace tawara
