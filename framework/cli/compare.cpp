#include <algorithm>
#include <iostream>

#include <fmt/core.h>

#include "tawara/output/map_difference.hpp"
#include "tawara/output/map_file.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

#include "commands.hpp"

namespace tawara::cli {
namespace {

constexpr int comparison_format_version = 1;

MapFile open_map(const std::filesystem::path& place) {
  std::error_code unreadable;
  return MapFile(std::filesystem::is_directory(place, unreadable) ? place / "maps.vtu" : place);
}

bool has(const MapFile& map, const std::string& name) {
  return std::count(map.names().begin(), map.names().end(), name) > 0;
}

/// Says which arrays only one of the maps has, since a missing beat is a difference too.
std::vector<std::string> common_names(const MapFile& reference, const MapFile& other) {
  std::vector<std::string> common, lone;
  for (const std::string& name : reference.names()) (has(other, name) ? common : lone).push_back(name);
  for (const std::string& name : other.names()) {
    if (!has(reference, name)) lone.push_back(name);
  }
  if (!lone.empty()) std::cerr << "note: only one of the maps has " << join(lone) << "\n";
  return common;
}

class Comparison {
 public:
  Comparison() { json_.set({"version"}, comparison_format_version); }

  void add(const std::string& name, const MapDifference& found) {
    json_.set({"arrays", name, "nodes"}, found.nodes);
    json_.set({"arrays", name, "unmatched"}, found.unmatched);
    std::string heads = fmt::format("{:22}{:>10}{:>11}", "array", "nodes", "unmatched");
    std::string row = fmt::format("{:22}{:10}{:11}", name, found.nodes, found.unmatched);
    for (const auto& [key, value] :
         {std::pair("nrmse", found.nrmse), std::pair("rms", found.rms), std::pair("largest", found.largest),
          std::pair("mean_relative", found.mean_relative), std::pair("reference_mean", found.reference_mean),
          std::pair("mean", found.mean)}) {
      json_.set({"arrays", name, key}, value);
      const int width = std::max(10, count(std::string_view(key)));
      heads += fmt::format(" {:>{}}", key, width);
      row += fmt::format(" {:>{}}", std::isfinite(value) ? fmt::format("{:.4g}", value) : "-", width);
    }
    table_ += (table_.empty() ? heads + "\n" : "") + row + "\n";
  }

  std::string text(bool as_json) const { return as_json ? json_.json() : table_; }

 private:
  Summary json_;
  std::string table_;
};

struct CompareArguments {
  std::string reference;
  std::string other;
  std::vector<std::string> names;
  bool as_json = false;

  void run() const {
    const MapFile first = open_map(reference), second = open_map(other);
    require_same_nodes(first, second);
    Comparison comparison;
    for (const std::string& name : names.empty() ? common_names(first, second) : names) {
      for (const auto& [map, place] : {std::pair(&first, reference), std::pair(&second, other)}) {
        if (!has(*map, name))
          throw InputError(
              fmt::format("{} has no array \"{}\". {}", place, name, suggestion(name, map->names())));
      }
      comparison.add(name, MapDifference(first.array(name), second.array(name)));
    }
    std::cout << comparison.text(as_json);
  }
};

}  // namespace

Action compare_command(Command& command) {
  const auto given = std::make_shared<CompareArguments>();
  command.option("reference", given->reference, "The reference's folder of results, or its map file", true);
  command.option("run", given->other, "The same of the run to judge", true);
  command.option("--array", given->names, "An array to compare; repeatable. All that both have if left out");
  command.flag("--json", given->as_json, "Print JSON instead of a table");
  return [given](const std::vector<std::string>& /*arguments*/) {
    given->run();
    return 0;
  };
}

}  // namespace tawara::cli
