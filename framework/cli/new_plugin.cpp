#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/core.h>

#include "tawara/plugin/registry.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

#include "commands.hpp"

namespace tawara::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* common_files = "common";

struct NewPlugin {
  std::string kind, name, folder;

  fs::path templates() const { return installation_prefix() / "share/tawara/templates"; }

  void check() const {
    std::set<std::string> kinds;
    for (const fs::directory_entry& entry : fs::directory_iterator(templates()))
      kinds.insert(entry.path().filename());
    kinds.erase(common_files);
    if (kinds.count(kind) == 0) {
      throw InputError(fmt::format("there is no kind of plugin \"{}\". {}", kind,
                                   suggestion(kind, {kinds.begin(), kinds.end()})));
    }
    const std::string letters = "abcdefghijklmnopqrstuvwxyz";
    if (name.find_first_of(letters) != 0 ||
        name.find_first_not_of(letters + "0123456789_") != std::string::npos) {
      throw InputError(
          fmt::format("\"{}\" cannot be a plugin's name. Begin with a letter, and use only a to z, digits "
                      "and underscores.",
                      name));
    }
    const std::vector<std::string> installed = Registry::installed().types(kind);
    if (std::find(installed.begin(), installed.end(), name) != installed.end())
      throw InputError(fmt::format("the {} \"{}\" is already installed. Choose another name.", kind, name));
    if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder)))
      throw InputError(fmt::format("{} already exists. Choose another --out.", folder));
  }

  /// The suffix keeps it apart from the framework's classes.
  std::string class_name() const {
    std::string camel;
    char before = '_';
    for (const char letter : name + "_plugin") {
      if (letter != '_') camel += before == '_' ? static_cast<char>(std::toupper(letter)) : letter;
      before = letter;
    }
    return camel;
  }

  std::string filled(std::string text) const {
    replace_all(text, "my_kind", kind);
    replace_all(text, "MyPlugin", class_name());
    replace_all(text, "my_plugin", name);
    return text;
  }

  void write() const {
    constexpr std::uintmax_t most_bytes = 1 << 20;
    std::error_code failure;
    fs::create_directories(folder, failure);
    if (failure) throw InputError(fmt::format("cannot make {}: {}", folder, failure.message()));
    for (const std::string& part : {std::string(common_files), kind}) {
      for (const fs::directory_entry& file : fs::directory_iterator(templates() / part))
        write_whole_file(fs::path(folder) / filled(file.path().filename()),
                         filled(read_text(file, most_bytes)));
    }
  }
};

}  // namespace

Action new_plugin_command(Command& command) {
  const auto given = std::make_shared<NewPlugin>();
  command.option("kind", given->kind, "Such as cell, integrator, operator, observer or mesh", true);
  command.option("name", given->name, "The type that pipelines will name", true);
  command.option("--out", given->folder, "The project's folder; the name if left out", false);
  return [given](const std::vector<std::string>& /*arguments*/) {
    given->kind = lowercase(given->kind);
    given->name = lowercase(given->name);
    if (given->folder.empty()) given->folder = given->name;
    given->check();
    given->write();
    fmt::print(stderr,
               "wrote the project {}. Its README.md says how to build it; Tawara is installed in {}\n",
               given->folder, installation_prefix().string());
    return 0;
  };
}

}  // namespace tawara::cli
