#include "sweep/figures.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <fmt/core.h>

#include "tawara/output/folder.hpp"
#include "tawara/output/map_difference.hpp"
#include "tawara/output/map_file.hpp"
#include "tawara/support/error.hpp"

#include "input/document.hpp"

namespace tawara::sweep {
namespace {

namespace fs = std::filesystem;

Figure figure_of(const std::string& column, double number, const std::string& list = {}) {
  return {column, std::isfinite(number) ? fmt::format("{:.12g}", number) : "", number, list};
}

/// A list gives its length, its first few items and its last.
void flatten(const Json& value, const std::string& column, const std::string& list,
             std::vector<Figure>& figures) {
  constexpr std::size_t most_items = 10;
  if (value.is_object()) {
    for (const auto& item : value.items()) flatten(item.value(), column + "." + item.key(), list, figures);
  } else if (value.is_array()) {
    const std::string& outermost = list.empty() ? column : list;
    figures.push_back(figure_of(column + ".count", static_cast<double>(value.size()), outermost));
    for (std::size_t k = 0; k < std::min(value.size(), most_items); ++k)
      flatten(value[k], fmt::format("{}[{}]", column, k), outermost, figures);
    if (!value.empty()) flatten(value.back(), column + ".last", outermost, figures);
  } else if (value.is_number() || value.is_null()) {
    figures.push_back(figure_of(column, value.is_null() ? NAN : value.get<double>(), list));
  } else {
    figures.push_back({column, value.is_string() ? value.get<std::string>() : value.dump(), NAN, list});
  }
}

std::vector<std::string> texts_in(const Json& value) {
  std::vector<std::string> texts;
  for (const Json& item : value) {
    if (item.is_string()) texts.push_back(item.get<std::string>());
  }
  return texts;
}

bool is_measurement(const Figure& figure) {
  const auto has = [&](const char* part) { return figure.column.find(part) != std::string::npos; };
  return (has("_ms") || has("_m_per_s")) && !has("reached_ms") && !has("resumed_at_ms") &&
         figure.column != figure.list + ".count";
}

void add_map_errors(const MapFile& reference, const MapFile& run, const std::string& prefix,
                    std::vector<Figure>& errors) {
  constexpr int most_maps = 30;
  require_same_nodes(reference, run);
  for (int k = 0; k < std::min(count(reference.names()), most_maps); ++k) {
    const std::string& name = reference.names()[k];
    const std::vector<double> wanted = reference.array(name);
    // A beat that the run lacks is unmatched wherever the reference has it.
    const bool has_it = std::count(run.names().begin(), run.names().end(), name) > 0;
    const MapDifference found(wanted, has_it ? run.array(name) : std::vector<double>(wanted.size(), -1));
    if (found.nodes + found.unmatched == 0) continue;
    for (const auto& [measure, number] :
         {std::pair("nrmse", found.nrmse), std::pair("rms", found.rms), std::pair("largest", found.largest),
          std::pair("unmatched", static_cast<double>(found.unmatched))})
      errors.push_back(figure_of(fmt::format("error.{}.{}.{}", prefix, name, measure), number));
  }
}

}  // namespace

Figures::Figures(fs::path results) : folder(std::move(results)) {
  std::error_code ignored;
  if (!fs::is_regular_file(folder / OutputFolder::summary_file, ignored)) return;
  Json summary = Json::parse(std::ifstream(folder / OutputFolder::summary_file), nullptr, false);
  if (!summary.contains("status") || !summary["status"].is_string()) return;
  status = summary["status"].get<std::string>();
  files = texts_in(summary["files"]);
  for (const char* key : {"error", "warnings"}) {
    for (const std::string& message : texts_in(summary[key])) messages.push_back(message);
  }
  for (const char* key : {"version", "tawara", "status", "error", "warnings", "files"}) summary.erase(key);
  for (const auto& item : summary.items()) flatten(item.value(), item.key(), {}, values);
}

std::vector<Figure> errors_of(const Figures& run, const Figures& reference,
                              std::vector<std::string>& messages) {
  std::vector<Figure> errors;
  for (const fs::path file : reference.files) {
    if (file.extension() != ".vtu" || std::count(run.files.begin(), run.files.end(), file) == 0) continue;
    try {
      std::string prefix = (file.parent_path() / file.stem()).string();
      std::replace(prefix.begin(), prefix.end(), '/', '.');
      add_map_errors(MapFile(reference.folder / file), MapFile(run.folder / file), prefix, errors);
    } catch (const InputError& error) {
      messages.push_back(fmt::format("{} is not compared: {}", file.string(), error.what()));
    }
  }
  std::map<std::string, double> wanted;
  for (const Figure& figure : reference.values) wanted[figure.column] = figure.number;
  for (const Figure& figure : run.values) {
    if (!is_measurement(figure) || wanted.count(figure.column) == 0) continue;
    errors.push_back(figure_of("error." + figure.column, figure.number - wanted[figure.column], figure.list));
  }
  return errors;
}

}  // namespace tawara::sweep
