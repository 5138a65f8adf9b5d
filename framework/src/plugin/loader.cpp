#include "tawara/plugin/loader.hpp"

#include <cstring>
#include <fstream>

#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <fmt/core.h>
#include <link.h>

#include "tawara/config.hpp"
#include "tawara/plugin/registry.hpp"

namespace tawara {
namespace {

namespace dll = boost::dll;

/// The list of sections ends a library. One that is cut short would crash the program that loads it.
void require_whole_library(std::istream& bytes) {
  ElfW(Ehdr) header{};
  bytes.read(reinterpret_cast<char*>(&header), sizeof header);
  if (!bytes || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
    throw std::runtime_error("it is not a shared library.");
  const auto size = static_cast<std::uint64_t>(bytes.seekg(0, std::ios::end).tellg());
  if (header.e_shoff > size || size - header.e_shoff < std::uint64_t{header.e_shnum} * header.e_shentsize)
    throw std::runtime_error("it is cut short.");
}

/// Compares one of the stamps that TAWARA_PLUGIN leaves among a library's symbols. The names are sought in
/// the file's bytes, since Boost lists no symbols of a stripped library.
void require_stamp(std::istream& bytes, const std::string& prefix, const std::string& ours,
                   const char* what) {
  bytes.seekg(0);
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
    std::ifstream bytes(library, std::ios::binary);
    if (!bytes) throw std::runtime_error("it cannot be read.");
    require_whole_library(bytes);
    require_stamp(bytes, "tawara_interface_",
                  BOOST_PP_STRINGIZE(TAWARA_INTERFACE_VERSION), "interface version");
    require_stamp(bytes, "tawara_backend_", BOOST_PP_STRINGIZE(TAWARA_BACKEND), "the Kokkos back end");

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
