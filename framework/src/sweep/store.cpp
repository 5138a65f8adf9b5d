#include "sweep/store.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/core.h>

#include "tawara/config.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"

#include "input/document.hpp"
#include "input/named_files.hpp"
#include "run/prepared_run.hpp"
#include "sweep/plan.hpp"

namespace tawara::sweep {
namespace {

namespace fs = std::filesystem;

constexpr int index_format_version = 1;
constexpr const char* index_file = "sweep.json";

/// A run can be made longer by hand, and is then no longer the one that the sweep made.
bool has_another_duration(const fs::path& results, const std::string& pipeline) {
  const Json stored = Json::parse(std::ifstream(results / PreparedRun::pipeline_file), nullptr, false);
  return stored.contains("duration") && stored["duration"] != Json::parse(pipeline)["duration"];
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
    if (!is_current(record) || has_another_duration(results_of(known->second), pipeline)) continue;
    record.is_used = true;
    return known->second;
  }
  const int number = records_.count(wished) == 0 ? wished : records_.rbegin()->first + 1;
  Record& record = records_[number] = {TAWARA_VERSION, {}, pipeline, true};
  for (const std::string& path : files_named_in(pipeline)) {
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
  if (const std::optional<Digest> digest = digest_of_input(file))
    known->second = fmt::format("{:016x}", digest->value());
  return known->second;
}

}  // namespace tawara::sweep
