#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

namespace tawara {

using Json = nlohmann::ordered_json;
using JsonPointer = Json::json_pointer;

/// Where a value was written. The file is empty for the command line.
struct Origin {
  std::filesystem::path file;
  int line = 0;
};

/// JSON that remembers where each value came from, for messages and for relative paths.
struct Document {
  static constexpr int depth_limit = 64;
  static constexpr std::uintmax_t size_limit = 16U << 20U;

  Json root = Json::object();
  std::map<std::string, Origin> origins;  // by JSON pointer

  /// The origin of a value, or else of its nearest ancestor that has one.
  Origin origin(JsonPointer at) const;

  /// Copies a value of another document to here, replacing what was there.
  void graft(const JsonPointer& at, const Document& source, const JsonPointer& from);

  /// Adds what the object here lacks from an object of another document, at every depth.
  void merge_beneath(const JsonPointer& at, const Document& source, const JsonPointer& from);

  /// Makes the value here the only item of a list.
  void wrap_in_list(const JsonPointer& at);
  /// The place of a value as people write it: `tissue[0].cell`.
  std::string name_of(JsonPointer at) const;

  /// A message led by the file, line and name of a value.
  std::string placed(const JsonPointer& at, std::string_view message) const;
};

/// Parses JSON with comments and trailing commas. Refuses repeated keys.
Document parse_document(std::string text, const std::filesystem::path& file);

Document load_document(const std::filesystem::path& file);

}  // namespace tawara
