#include <algorithm>
#include <cmath>

#include <boost/preprocessor/stringize.hpp>
#include <fmt/core.h>
#include <mpi.h>

#include "tawara/config.hpp"
#include "tawara/geometry/points.hpp"
#include "tawara/report/report.hpp"
#include "tawara/support/base64.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/log.hpp"
#include "tawara/support/text.hpp"

#include "input/document.hpp"
#include "report/contents.hpp"
#include "report/embedded.hpp"

namespace tawara::report {
namespace {

/// Indices, coordinates and values are all words of 16 bits. The last stands for no value.
using Word = std::uint16_t;
constexpr Word no_value = 0xffff, top_value = no_value - 1;
constexpr int most_maps_shown = 24;

std::string encoded(const std::vector<Word>& words) {
  std::string text;
  put_base64(text, {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(Word)});
  return text;
}

Word quantized(double value, double low, double high) {
  if (std::isnan(value)) return no_value;
  return high > low
             ? static_cast<Word>(std::lrint(top_value * std::clamp((value - low) / (high - low), 0.0, 1.0)))
             : 0;
}

template <class Cells>
std::string encoded_corners(const Cells& cells) {
  std::vector<Word> words;
  for (const auto& cell : cells) {
    for (const int corner : cell) words.push_back(static_cast<Word>(corner));
  }
  return encoded(words);
}

Json json_of(const Body& body, const std::vector<Legend>& legends) {
  const Bounds bounds = bounds_of(body.skin.points);
  std::vector<Word> words;
  for (const Vec3& point : body.skin.points) {
    for (int axis = 0; axis < 3; ++axis)
      words.push_back(quantized(point[axis], bounds.low[axis], bounds.high[axis]));
  }
  Json json;
  json["domain"] = body.domain;
  json["low"] = std::vector(bounds.low.begin(), bounds.low.end());
  json["high"] = std::vector(bounds.high.begin(), bounds.high.end());
  json["points"] = encoded(words);
  json["triangles"] = encoded_corners(body.skin.triangles);
  json["segments"] = encoded_corners(body.skin.segments);
  json["encloses"] = body.skin.encloses;
  json["lineRadius"] = line_radius(body.skin);
  json["maps"] = Json::array();
  for (const Legend& legend : legends) {
    words.clear();
    if (const SkinMap* map = body.map(legend.name)) {
      for (const double value : map->values) words.push_back(quantized(value, legend.low, legend.high));
    }
    json["maps"].push_back(encoded(words));
  }
  return json;
}

Json json_of(const Legend& legend) {
  return {{"name", legend.name},        {"title", legend.title},          {"low", legend.low},
          {"high", legend.high},        {"isolines", legend.isolines},    {"isWhole", legend.is_whole},
          {"hasGaps", legend.has_gaps}, {"isClipped", legend.is_clipped}, {"ticks", legend.ticks()}};
}

std::string settings_of(const std::filesystem::path& folder, std::vector<std::string>& notes) {
  constexpr std::uintmax_t limit = 1U << 20U;
  try {
    return read_text(folder / "pipeline.json", limit);
  } catch (const InputError& error) {
    notes.push_back(fmt::format("The settings are left out: {}.", error.what()));
    return {};
  }
}

Json built_with() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string mpi = text.data();
  return {{"Compiler", __VERSION__},
          {"Kokkos", BOOST_PP_STRINGIZE(TAWARA_BACKEND)}, {"MPI", mpi.substr(0, mpi.find_first_of(",\n"))}};
}

std::string data_of(const ReportSource& source) {
  Contents contents(source, {top_value, most_maps_shown, {}});
  const std::vector<Legend> legends = legends_of(contents.bodies);
  const ViewAngles view = usual_view(contents.bodies);
  Json data;
  data["name"] =
      std::filesystem::weakly_canonical(std::filesystem::absolute(source.folder / ".")).filename().string();
  data["tawara"] = TAWARA_VERSION;
  data["builtWith"] = built_with();
  data["summary"] = source.summary;
  data["settings"] = settings_of(source.folder, contents.notes);
  data["notes"] = contents.notes;
  data["view"] = {view.azimuth, view.elevation, view.roll};
  for (const Palette& palette : palettes()) data["palettes"][palette.name] = palette.stops;
  data["legends"] = data["bodies"] = data["charts"] = data["listings"] = Json::array();
  for (const Legend& legend : legends) data["legends"].push_back(json_of(legend));
  for (const Body& body : contents.bodies) data["bodies"].push_back(json_of(body, legends));
  for (const Chart& chart : contents.charts)
    data["charts"].push_back(
        {{"name", chart.name}, {"heading", chart.heading}, {"svg", svg_of(chart.drawing)}});

  for (const Listing& listing : contents.listings)
    data["listings"].push_back(
        {{"name", listing.name.string()}, {"heads", listing.heads}, {"rows", listing.rows}});

  // With no "<" in it, nothing that users wrote can end the element that holds the data.
  std::string text = data.dump(-1, ' ', false, Json::error_handler_t::replace);
  replace_all(text, "<", "\\u003c");
  return text;
}

}  // namespace
}  // namespace tawara::report

namespace tawara {

void write_report(const ReportSource& source) {
  using namespace report;
  const std::string data = data_of(source);
  WholeFile file(source.folder / report_file);
  std::string_view rest = embedded::page();
  const std::pair<std::string_view, std::string_view> parts[] = {
      {"@STYLE@", embedded::style()}, {"@DATA@", data}, {"@SCRIPT@", embedded::script()}};
  for (const auto& [mark, text] : parts) {
    const std::size_t at = rest.find(mark);
    file.stream() << rest.substr(0, at) << text;
    rest.remove_prefix(at + mark.size());
  }
  file.stream() << rest;
  file.commit();
}

void write_report_or_warn(const ReportSource& source, Log& log) {
  try {
    write_report(source);
  } catch (const std::exception& error) {
    log.warn(fmt::format("there is no report: {}. `tawara report` can make it later.", error.what()));
  }
}

}  // namespace tawara
