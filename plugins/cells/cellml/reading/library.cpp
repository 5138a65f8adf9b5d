#include "reading/library.hpp"

#include <charconv>

#include <fmt/core.h>

namespace tawara::cellml {
namespace {

constexpr std::size_t most_files = 1000;
constexpr int deepest_import = 50;

bool is_url(const std::string& link) {
  const std::size_t end = link.find_first_of(":/");
  return (end != std::string::npos && link[end] == ':') || link.rfind("//", 0) == 0;
}

/// Turns %20 into a space, and so on.
std::string unescaped(const std::string& link) {
  std::string path;
  for (std::size_t i = 0; i < link.size(); ++i) {
    unsigned char code = 0;
    const bool escaped = link[i] == '%' && i + 2 < link.size() &&
                         std::from_chars(&link[i + 1], &link[i + 3], code, 16).ptr == &link[i + 3] &&
                         code != 0;
    path += escaped ? static_cast<char>(code) : link[i];
    if (escaped) i += 2;
  }
  return path;
}

}  // namespace

const Document& Library::open(const std::filesystem::path& file) {
  std::error_code missing;
  std::unique_ptr<Document>& document = documents_[std::filesystem::canonical(file, missing)];
  if (document) return *document;
  document = std::make_unique<Document>(file);
  texts_.emplace_back(document->text());
  bytes_ += document->text().size();
  if (texts_.size() > most_files || bytes_ > most_bytes) {
    document->refuse({}, fmt::format("the imports exceed {} files or {} MB", most_files, most_bytes >> 20));
  }
  return *document;
}

const Document& Library::source_of(const Document& importer, Element imported, int depth) {
  const std::string link = attribute_of(imported.parent(), "href");
  const auto refuse = [&](std::string_view why) {
    importer.refuse(imported, fmt::format(R"(cannot import {} {} from "{}": {})", tag_of(imported),
                                          attribute_of(imported, "name"), link, why));
  };
  if (is_url(link)) refuse("imports must be local files. Save the file beside this one and give its name.");
  if (depth > deepest_import)
    refuse(fmt::format("the imports form a circle, or nest more than {} deep", deepest_import));
  const std::filesystem::path file = importer.file().parent_path() / unescaped(link);
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(file, unreadable)) refuse("there is no file " + file.string());
  return open(file);
}

}  // namespace tawara::cellml
