#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

#include "point_file.hpp"

namespace tawara {
namespace {

using Json = nlohmann::json;

/// A member of an object, or null.
const Json& member(const Json& object, const char* key) {
  static const Json none;
  return object.is_object() && object.contains(key) ? object[key] : none;
}

std::string text_of(const Json& value, const char* usual) {
  return value.is_string() ? value.get<std::string>() : usual;
}

std::string word_of(const Json& value, const char* usual) {
  return lowercase(trimmed(text_of(value, usual)));
}

/// Before parsing, which would take memory for every level.
void refuse_deep_nesting(const std::string& text) {
  constexpr int deepest = 64;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
    if (text[at] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (text[at] == ']' || text[at] == '}') --depth;
    if ((text[at] == '[' || text[at] == '{') && ++depth > deepest)
      throw InputError(fmt::format("nested more than {} levels deep.", deepest));
  }
}

bool is_placed(const Json& point, const std::string& place) {
  const std::string status = word_of(member(point, "positionStatus"), "defined");
  if (status != "defined" && status != "undefined" && status != "preview" && status != "missing")
    throw InputError(place + ": the positionStatus must be defined, undefined, preview or missing.");
  return status == "defined";
}

/// What turns a markup's positions into mm in LPS.
Vec3 scales_of(const Json& markup, const std::string& place) {
  const std::string system = word_of(member(markup, "coordinateSystem"), "lps");
  if (system != "lps" && system != "ras")
    throw InputError(place + ": the coordinateSystem must be LPS or RAS.");
  // A name, or a coded term whose first item is the name.
  const Json& units = member(markup, "coordinateUnits");
  const std::string unit = word_of(units.is_array() && !units.empty() ? units[0] : units, "mm");
  if (unit != "mm" && unit != "um") throw InputError(place + ": the coordinateUnits must be mm or um.");
  const double scale = unit == "mm" ? 1 : 1e-3;
  return system == "lps" ? Vec3(scale, scale, scale) : Vec3(-scale, -scale, scale);
}

Vec3 position_of(const Json& point, const std::string& place) {
  const Json& numbers = member(point, "position");
  Vec3 position;
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_number = numbers.is_array() && numbers.size() == 3 && numbers[axis].is_number();
    position[axis] = is_number ? numbers[axis].get<double>() : NAN;
    if (!(std::abs(position[axis]) < farthest_coordinate))
      throw InputError(place + ": the position must be three finite numbers.");
  }
  return position;
}

}  // namespace

PointFile parse_markups(const std::string& text) {
  refuse_deep_nesting(text);
  Json root;
  try {
    root = Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw InputError(fmt::format("{:.200}", what.substr(what.find("] ") + 2)));
  }
  const Json& markups = member(root, "markups");
  if (!markups.is_array())
    throw InputError(R"(there is no "markups" list, so 3D Slicer did not write this.)");

  PointFile file;
  for (std::size_t index = 0; index < markups.size(); ++index) {
    const std::string markup = fmt::format("markups[{}]", index);
    Vec3 scales = scales_of(markups[index], markup);
    if (!file.coordinates) file.coordinates = scales[0] > 0 ? Coordinates::lps : Coordinates::ras;
    if (file.coordinates == Coordinates::ras) scales = {-scales[0], -scales[1], scales[2]};
    const Json& points = member(markups[index], "controlPoints");
    for (std::size_t at = 0; points.is_array() && at < points.size(); ++at) {
      const std::string place = fmt::format("{}.controlPoints[{}]", markup, at);
      if (!is_placed(points[at], place)) continue;
      const Vec3 p = position_of(points[at], place);
      file.rows.push_back({{scales[0] * p[0], scales[1] * p[1], scales[2] * p[2]},
                           text_of(member(points[at], "label"), ""),
                           {},
                           place});
    }
  }
  return file;
}

}  // namespace tawara
