#include "tawara/plugin/loader.hpp"

#include <fstream>

#include <boost/dll/library_info.hpp>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <fmt/core.h>

#include "tawara/config.hpp"
#include "tawara/plugin/registry.hpp"

namespace tawara {
namespace {

namespace dll = boost::dll;

/// Compares one of the stamps that TAWARA_PLUGIN leaves among a library's symbols. The names are sought in
/// the file's bytes, since Boost lists no symbols of a stripped library.
void require_stamp(const std::filesystem::path& library, const std::string& prefix, const std::string& ours,
                   const char* what) {
  std::ifstream bytes(library, std::ios::binary);
  if (!bytes) throw std::runtime_error("it cannot be read.");
  for (std::string symbol; std::getline(bytes, symbol, '\0');) {
    if (symbol.rfind(prefix, 0) != 0) continue;
    const std::string theirs = symbol.substr(prefix.size());
    if (theirs == ours) return;
    throw std::runtime_error(fmt::format(
        "it was built for {} {}, and this Tawara has {}. Build it again against this installation.", what,
        theirs, ours));
  }
  throw std::runtime_error("it is not a Tawara plugin: it lacks the stamps that TAWARA_PLUGIN adds.");
}

}  // namespace

PluginEntry load_plugin(const std::filesystem::path& library) {
  try {
    // The list of sections ends the file, so this throws if it is cut short, where loading would crash.
    static_cast<void>(dll::library_info(library.string()).sections());
    require_stamp(library, "tawara_interface_",
                  BOOST_PP_STRINGIZE(TAWARA_INTERFACE_VERSION), "interface version");
    require_stamp(library, "tawara_backend_", BOOST_PP_STRINGIZE(TAWARA_BACKEND), "the Kokkos back end");

    // Never unloaded: Kokkos and MPI keep pointers into a plugin until they are finalized.
    const auto mode = dll::load_mode::rtld_now | static_cast<dll::load_mode::type>(RTLD_NODELETE);
    PluginEntry entry;
    dll::shared_library(library.string(), mode).get<void(PluginEntry&)>("tawara_plugin")(entry);
    return entry;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("cannot load the plugin {}: {}", library.string(), error.what()));
  }
}

std::filesystem::path installation_prefix() {
  return std::filesystem::canonical(dll::this_line_location().string()).parent_path().parent_path();
}

}  // namespace tawara
