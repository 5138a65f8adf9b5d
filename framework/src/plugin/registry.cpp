#include "tawara/plugin/registry.hpp"

#include <cstdlib>
#include <sstream>

#include <fmt/core.h>

#include "tawara/plugin/loader.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

template <class Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& item : map) keys.push_back(item.first);
  return keys;
}

}  // namespace

Registry::Registry(const std::vector<std::filesystem::path>& plugin_folders, std::filesystem::path configs)
    : configs_(std::move(configs)) {
  for (const auto& folder : plugin_folders) {
    std::error_code missing;
    for (const auto& file : std::filesystem::directory_iterator(folder, missing)) {
      const std::string name = lowercase(file.path().stem().string());
      const std::size_t dot = name.find('.');
      if (file.path().extension() == ".omitted") omitted_.emplace(name, file.path());
      if (file.path().extension() != ".so" || dot == std::string::npos) continue;
      slots_[name.substr(0, dot)].insert(
          {name.substr(dot + 1), {std::filesystem::absolute(file.path()), {}}});
    }
  }
}

Registry Registry::installed() {
  std::vector<std::filesystem::path> folders;
  const char* extra = std::getenv("TAWARA_PLUGIN_PATH");
  std::istringstream list(extra != nullptr ? extra : "");
  for (std::string folder; std::getline(list, folder, ':');) folders.emplace_back(folder);
  const std::filesystem::path prefix = installation_prefix();
  folders.push_back(prefix / "lib/tawara/plugins");
  return {folders, prefix / "share/tawara/configs"};
}

void Registry::add(PluginEntry entry) {
  Slot& slot = slots_[entry.kind][lowercase(entry.type)];
  slot.entry = std::move(entry);
}

const PluginEntry& Registry::find(const std::string& kind, const std::string& type) {
  const std::string name = lowercase(trimmed(type));
  if (slots_.count(kind) == 0 || slots_[kind].count(name) == 0) {
    if (const auto note = omitted_.find(kind + "." + name); note != omitted_.end())
      throw InputError(fmt::format("the {} \"{}\" {}", kind, name, read_text(note->second, 1 << 16)));
    throw InputError(
        fmt::format("no {} of type \"{}\" is installed. {}", kind, type, suggestion(name, types(kind))));
  }
  Slot& slot = slots_[kind][name];
  if (!slot.entry.blueprint) {
    PluginEntry entry = load_plugin(slot.library);
    if (entry.kind != kind || lowercase(entry.type) != name) {
      throw InputError(fmt::format("the plugin {} holds the {} \"{}\". Name the file {}.{}.so.",
                                   slot.library.string(), entry.kind, entry.type, entry.kind, entry.type));
    }
    slot.entry = std::move(entry);
  }
  return slot.entry;
}

std::vector<std::string> Registry::kinds() const { return keys_of(slots_); }

std::vector<std::string> Registry::types(const std::string& kind) const {
  return slots_.count(kind) != 0 ? keys_of(slots_.at(kind)) : std::vector<std::string>();
}

}  // namespace tawara
