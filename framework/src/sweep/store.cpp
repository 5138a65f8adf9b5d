#include "sweep/store.hpp"

#include <algorithm>
#include <fstream>
#include <set>

#include <fmt/core.h>

#include "tawara/config.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

#include "input/document.hpp"
#include "sweep/plan.hpp"

namespace tawara::sweep {
namespace {

namespace fs = std::filesystem;

constexpr int index_format_version = 1;
constexpr const char* index_file = "sweep.json";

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

/// 64-bit FNV-1a.
void add_to_digest(std::uint64_t& digest, const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::vector<char> block(1U << 16U);
  while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
    for (std::streamsize k = 0; k < stream.gcount(); ++k)
      digest = (digest ^ static_cast<unsigned char>(block[k])) * 0x100000001b3ULL;
  }
}

}  // namespace

Store::Store(fs::path folder) : folder_(std::move(folder)) {
  const fs::path file = folder_ / index_file;
  if (std::error_code ignored; !fs::exists(file, ignored)) {
    for (const fs::path& ours : {table_file(), folder_ / "runs"}) {
      if (fs::exists(ours, ignored))
        throw InputError(
            fmt::format("{} already exists, and no sweep wrote it. Choose another --out.", ours.string()));
    }
    return;
  }
  try {
    const Json index = Json::parse(std::ifstream(file));
    if (index.at("version") > index_format_version)
      throw InputError(fmt::format("{} was written by a newer Tawara. Use that one.", file.string()));
    for (const Json& run : index.at("runs")) {
      const int number = run.at("number");
      records_[number] = {run.at("tawara"), run.at("inputs").get<Digests>(), {}};
      std::string pipeline;
      std::getline(std::ifstream(pipeline_of(number)), pipeline, '\0');
      numbers_.emplace(identity_of(pipeline), number);
    }
  } catch (const Json::exception&) {
    throw InputError(
        fmt::format("{} is damaged, or no sweep wrote it. Choose another --out.", file.string()));
  }
}

int Store::number_of(const std::string& pipeline, int wished) {
  const std::string identity = identity_of(pipeline);
  for (auto [known, end] = numbers_.equal_range(identity); known != end; ++known) {
    Record& record = records_[known->second];
    if (!is_current(record)) continue;
    record.is_used = true;
    return known->second;
  }
  const int number = records_.count(wished) == 0 ? wished : records_.rbegin()->first + 1;
  Record& record = records_[number] = {TAWARA_VERSION, {}, pipeline, true};
  std::set<std::string> paths;
  find_paths(Json::parse(pipeline), paths);
  for (const std::string& path : paths) {
    // What does not exist yet is something that the run writes.
    if (!digest_of(path).empty()) record.inputs[path] = digest_of(path);
  }
  numbers_.emplace(identity, number);
  return number;
}

int Store::unused_count() const {
  return static_cast<int>(
      std::count_if(records_.begin(), records_.end(), [](const auto& run) { return !run.second.is_used; }));
}

void Store::save() const {
  Json index{{"version", index_format_version}, {"runs", Json::array()}};
  for (const auto& [number, record] : records_)
    index["runs"].push_back({{"number", number}, {"tawara", record.version}, {"inputs", record.inputs}});
  write_whole_file(folder_ / index_file, index.dump(2) + "\n");
  fs::create_directories(folder_ / "runs");
  for (const auto& [number, record] : records_) {
    if (!record.new_pipeline.empty()) write_whole_file(pipeline_of(number), record.new_pipeline);
  }
}

bool Store::is_current(const Record& record) {
  return record.version == TAWARA_VERSION &&
         std::all_of(record.inputs.begin(), record.inputs.end(),
                     [&](const auto& input) { return digest_of(input.first) == input.second; });
}

const std::string& Store::digest_of(const std::string& file) {
  const auto [known, is_new] = digests_.emplace(file, "");
  if (!is_new) return known->second;
  std::uint64_t digest = 0xcbf29ce484222325ULL;
  for (const fs::path& part : parts_of(file)) {
    add_to_digest(digest, part);
    known->second = fmt::format("{:016x}", digest);
  }
  return known->second;
}

}  // namespace tawara::sweep
