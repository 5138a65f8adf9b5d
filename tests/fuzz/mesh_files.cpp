// A libFuzzer target for the mesh parsers; scripts/fuzz builds and runs it.
//
// An input is one or more files, each led by a line "@@EXTENSION". The first is the one that is read.

#include <cstdlib>
#include <fstream>

#include "tawara/support/error.hpp"

#include "formats.hpp"
#include "meaning.hpp"
#include "network.hpp"
#include "size_doubt.hpp"

namespace tawara {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> unpack(std::string_view input) {
  std::vector<fs::path> files;
  while (input.substr(0, 2) == "@@" && files.size() < 8) {
    const std::string_view extension = input.substr(2, input.find('\n') - 2);
    if (extension.size() + 3 > input.size() || extension.size() > 16 ||
        extension.find_first_not_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos) {
      break;
    }
    input.remove_prefix(extension.size() + 3);
    const std::string_view content = input.substr(0, input.find("@@"));
    std::ofstream(files.emplace_back("mesh." + std::string(extension)), std::ios::binary) << content;
    input.remove_prefix(content.size());
  }
  return files;
}

void read(const fs::path& file) {
  Log log;
  Sources sources{log, {}};
  MeshFile mesh = read_mesh_file(file, sources);
  if (mesh.elements.empty()) return;
  take_labels(mesh, std::nullopt, log);
  take_directions(mesh, field_name::fiber, std::nullopt, log);
  Summary summary;
  if (mesh.dimension() == 1) repair_network(mesh, {}, log, summary);
  doubt_about_size(mesh, 1);
  for (const auto& [name, field] : mesh.fields) {
    const std::size_t items = field.on == Field::On::nodes ? mesh.nodes.size() : mesh.elements.size();
    if (field.values.size() != items * field.components) std::abort();
  }
}

}  // namespace
}  // namespace tawara

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto files = tawara::unpack({reinterpret_cast<const char*>(data), size});
  try {
    if (!files.empty()) tawara::read(files[0]);
  } catch (const tawara::InputError&) {  // NOLINT(bugprone-empty-catch): a refusal is a right answer
  }
  for (const auto& file : files) std::filesystem::remove(file);
  return 0;
}
