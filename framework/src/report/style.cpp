#include "report/style.hpp"

#include <algorithm>
#include <cctype>

#include "tawara/geometry/points.hpp"
#include "tawara/output/round_step.hpp"

#include "output/axis.hpp"

namespace tawara::report {
namespace {

bool remove_suffix(std::string& text, std::string_view suffix) {
  if (text.size() <= suffix.size() || text.compare(text.size() - suffix.size(), suffix.size(), suffix) != 0)
    return false;
  text.resize(text.size() - suffix.size());
  return true;
}

}  // namespace

std::string title_of(const std::string& name) {
  std::string words = name.substr(0, name.find_last_not_of("0123456789") + 1);
  std::string beat = ", beat " + name.substr(words.size());
  if (!remove_suffix(words, "_")) {
    words = name;
    beat.clear();
  }
  const char* unit = remove_suffix(words, "_ms")        ? " (ms)"
                     : remove_suffix(words, "_m_per_s") ? " (m/s)"
                                                        : nullptr;
  if (unit == nullptr) return name;
  if (words.rfind("apd", 0) == 0) words.replace(0, 3, "APD");
  if (words.find('.') == std::string::npos)
    words[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(words[0])));
  return words + beat + unit;
}

const std::vector<Palette>& palettes() {
  // Samples of viridis (Smith and van der Walt 2015) and turbo (Mikhailov 2019), which here runs from red.
  static const std::vector<Palette> all{
      {"viridis",
       {0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151, 0xbddf26,
        0xfde725}},
      {"rainbow",
       {0xb21a01, 0xda3907, 0xf36315, 0xfe9b2d, 0xf4c73a, 0xd2e935, 0xa4fc3c, 0x61fc6c, 0x25eca7, 0x1bd0d5,
        0x3aa3fc, 0x4776ee, 0x4146ac}}};
  return all;
}

Legend::Legend(std::string map_name, const std::vector<Body>& bodies)
    : name(std::move(map_name)), title(title_of(name)) {
  std::vector<double> values;
  bool has_faces = false;
  for (const Body& body : bodies) {
    const SkinMap* map = body.map(name);
    has_gaps = has_gaps || map == nullptr;
    if (map == nullptr) continue;
    const std::size_t all = values.size() + map->values.size();
    std::copy_if(map->values.begin(), map->values.end(), std::back_inserter(values),
                 [](double x) { return std::abs(x) < Axis::largest; });
    has_gaps = has_gaps || values.size() < all;
    is_whole = is_whole && map->is_whole;
    has_faces = has_faces || !body.skin.triangles.empty();
  }
  is_empty = values.empty();
  if (is_empty) return;
  low = *std::min_element(values.begin(), values.end());
  high = *std::max_element(values.begin(), values.end());
  // Velocity has no bound under a stimulus and where fronts meet.
  if (name.find("_m_per_s") != std::string::npos) {
    const double usual = std::min(quantile(values, 0.95), 3 * quantile(values, 0.5));
    is_clipped = usual > low && usual < high;
    if (is_clipped) high = usual;
  }
  if (high - low <= 1e-6 * std::abs(high) + 1e-30) {
    const double room = std::max(1.0, 1e-3 * std::abs(high));
    low -= is_whole ? 0 : room;
    high += room;
  } else if (has_faces && name.find("_ms") != std::string::npos && name.find("apd") == std::string::npos) {
    isolines = round_step((high - low) / 16);
  }
}

std::vector<std::pair<double, std::string>> Legend::ticks() const {
  const Axis axis(low, high, 0, high - low < 1e-3 * std::abs(high) ? 4 : 7, 0, 1);
  std::vector<std::pair<double, std::string>> marks;
  if (is_empty) return marks;
  for (const double tick : axis.ticks()) {
    const std::string text = axis.text(tick);
    if (!is_whole) {
      marks.emplace_back(tick, text);
    } else if (std::abs(tick - std::round(tick)) < 1e-6) {
      marks.emplace_back(tick, std::abs(tick) < 1e6 ? text.substr(0, text.find('.')) : text);
    }
  }
  return marks;
}

std::vector<Legend> legends_of(const std::vector<Body>& bodies) {
  std::vector<Legend> legends;
  for (const Body& body : bodies) {
    for (const SkinMap& map : body.maps) {
      if (std::any_of(legends.begin(), legends.end(),
                      [&](const Legend& known) { return known.name == map.name; }))
        continue;
      if (Legend legend(map.name, bodies); !legend.is_empty || legends.empty())
        legends.push_back(std::move(legend));
    }
  }
  return legends;
}

ViewAngles usual_view(const std::vector<Body>& bodies) {
  constexpr double flatness = 1e-4, degree = M_PI / 180;
  Points points;
  for (const Body& body : bodies)
    points.insert(points.end(), body.skin.points.begin(), body.skin.points.end());
  if (points.empty()) return {};
  const Bounds bounds = bounds_of(points);
  const auto is_flat_in = [&](int axis) {
    return bounds.high[axis] - bounds.low[axis] <= flatness * bounds.diagonal();
  };
  if (is_flat_in(2)) return {0, 90};
  if (is_flat_in(1)) return {0, 0};
  if (is_flat_in(0)) return {90, 0};
  const Spread spread = spread_of(points);
  if (spread.deviations[2] > flatness * spread.deviations[0]) return {-30, 30};
  const Vec3 normal = std::copysign(1.0, spread.axes[2][2]) * spread.axes[2];
  return {std::atan2(normal[0], -normal[1]) / degree, std::asin(std::min(normal[2], 1.0)) / degree};
}

double line_radius(const Skin& skin) {
  double length = 0;
  for (const auto& [a, b] : skin.segments) length += norm(skin.points[a] - skin.points[b]);
  return length > 0 ? std::clamp(9 * bounds_of(skin.points).diagonal() / length, 1.4, 8.0) : 0;
}

}  // namespace tawara::report
