#include "input/named_files.hpp"

#include "tawara/support/text.hpp"

#include "input/document.hpp"

namespace tawara {
namespace {

namespace fs = std::filesystem;

/// Reading a pipeline makes its paths absolute.
void find_paths(const Json& value, std::set<std::string>& paths) {
  if (value.is_string() && value.get<std::string>().rfind('/', 0) == 0)
    paths.insert(value.get<std::string>());
  if (!value.is_structured()) return;
  for (const Json& item : value) find_paths(item, paths);
}

/// The file, or all the parts of a mesh that is kept in several of one name.
std::set<fs::path> parts_of(const fs::path& file) {
  const std::set<std::string> extensions{".pts",  ".elem", ".lon",   ".node", ".ele",
                                         ".face", ".edge", ".ortho", ".axi"};
  const auto unpacked = [](const fs::path& path) {
    return path.extension() == ".gz" ? path.stem() : path.filename();
  };
  const auto is_part = [&](const fs::path& path) {
    return extensions.count(lowercase(unpacked(path).extension().string())) > 0;
  };
  std::error_code unreadable;
  if (fs::is_regular_file(file, unreadable) && !is_part(file)) return {file};
  const fs::path stem = is_part(file) ? unpacked(file).stem() : file.filename();
  std::set<fs::path> parts;
  for (const fs::directory_entry& entry : fs::directory_iterator(file.parent_path(), unreadable)) {
    if (is_part(entry) && unpacked(entry).stem() == stem && entry.is_regular_file(unreadable))
      parts.insert(entry);
  }
  return parts;
}

}  // namespace

std::set<std::string> files_named_in(const std::string& pipeline) {
  std::set<std::string> paths;
  find_paths(Json::parse(pipeline), paths);
  return paths;
}

std::optional<Digest> digest_of_input(const fs::path& file) {
  const std::set<fs::path> parts = parts_of(file);
  if (parts.empty()) return std::nullopt;
  Digest digest;
  for (const fs::path& part : parts) digest.add(part);
  return digest;
}

}  // namespace tawara
