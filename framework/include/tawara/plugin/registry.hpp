#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "tawara/plugin/blueprint.hpp"

namespace tawara {

/// What a pipeline can name: plugins, each loaded when it is first asked for, and fragments.
///
/// A plugin is a file `KIND.TYPE.so` in one of the folders; the first folder that has it wins.
class Registry {
 public:
  Registry(const std::vector<std::filesystem::path>& plugin_folders, std::filesystem::path configs);

  /// The folders in TAWARA_PLUGIN_PATH, then those installed beside the framework's library.
  static Registry installed();

  /// Adds a plugin that is part of the calling program.
  void add(PluginEntry entry);

  /// Throws InputError if there is no such plugin or it does not fit this build.
  const PluginEntry& find(const std::string& kind, const std::string& type);

  std::vector<std::string> kinds() const;
  std::vector<std::string> types(const std::string& kind) const;

  /// The folder of the fragments that pipelines include.
  const std::filesystem::path& configs() const { return configs_; }

 private:
  struct Slot {
    std::filesystem::path library;
    PluginEntry entry;  // has no blueprint until it is loaded
  };

  std::map<std::string, std::map<std::string, Slot>> slots_;
  std::map<std::string, std::filesystem::path> omitted_;  // by KIND.TYPE, the file that says why
  std::filesystem::path configs_;
};

/// The folder that holds the framework's `bin`, `lib` and `share`, wherever it has been moved.
std::filesystem::path installation_prefix();

}  // namespace tawara
