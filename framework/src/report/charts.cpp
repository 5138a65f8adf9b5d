#include "report/charts.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "tawara/support/text.hpp"

#include "output/plot_drawing.hpp"

namespace tawara::report {
namespace {

using Curves = std::vector<LinePlot::Curve>;

constexpr const char* time_label = "Time (ms)";

/// Takes the standard leads out of the columns, and lays them out as a clinical print does. The limb leads
/// share one scale, and the chest leads, which are often far larger, another.
std::optional<Drawing> take_twelve_leads(Curves& columns) {
  constexpr std::array leads{"I", "aVR", "II", "aVL", "III", "aVF", "V1", "V4", "V2", "V5", "V3", "V6"};
  const auto find = [&](const char* lead) {
    return std::find_if(columns.begin(), columns.end(), [&](const LinePlot::Curve& curve) {
      return lowercase(curve.name) == lowercase(lead);
    });
  };
  if (std::any_of(leads.begin(), leads.end(), [&](const char* lead) { return find(lead) == columns.end(); }))
    return std::nullopt;
  Drawing print;
  std::vector<LinePlot> panels;
  for (const char* lead : leads) {
    const auto found = find(lead);
    const bool is_left = panels.size() % 2 == 0, is_lowest = panels.size() >= 4;
    panels.push_back({lead, is_lowest ? time_label : "", is_left ? "mV" : "", {{"", found->x, found->y}}});
    columns.erase(found);
    if (panels.size() == 6)
      print.add(drawing_of(std::exchange(panels, {}), {2, 280, 220, true}), {print.width, 0});
  }
  return print;
}

std::string axis_label(const std::string& quantity) {
  if (quantity == "v") return "V (mV)";
  return quantity.rfind("phi", 0) == 0 || quantity == "potential" ? quantity + " (mV)" : quantity;
}

/// Columns are named PLACE.QUANTITY. One with no dot is a quantity of its own. Unless `usual` is empty, all
/// hold that.
std::vector<std::pair<std::string, Curves>> by_quantity(Curves columns, const std::string& usual) {
  constexpr std::size_t most_curves = 10, longest_name = 200;
  std::vector<std::pair<std::string, Curves>> groups;
  for (LinePlot::Curve& curve : columns) {
    const std::size_t dot = usual.empty() ? curve.name.rfind('.') : std::string::npos;
    const std::string quantity = usual.empty() ? curve.name.substr(dot + 1) : usual;
    curve.name.resize(
        usual.empty() && dot == std::string::npos ? 0 : std::min({dot, curve.name.size(), longest_name}));
    auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& known) {
      return known.first == quantity && known.second.size() < most_curves;
    });
    if (group == groups.end()) group = groups.insert(group, {quantity, {}});
    group->second.push_back(std::move(curve));
  }
  return groups;
}

/// The points from one end to the other; none if the segments branch, close or fall apart.
std::vector<int> path_along(const Skin& skin) {
  if (skin.segments.size() + 1 != skin.points.size()) return {};
  std::vector<std::vector<int>> neighbors(skin.points.size());
  for (const auto& [a, b] : skin.segments) {
    neighbors[a].push_back(b);
    neighbors[b].push_back(a);
  }
  const auto end =
      std::find_if(neighbors.begin(), neighbors.end(), [](const auto& near) { return near.size() == 1; });
  if (end == neighbors.end()) return {};
  std::vector<int> path{static_cast<int>(end - neighbors.begin()), end->front()};
  while (neighbors[path.back()].size() == 2) {
    const std::vector<int>& near = neighbors[path.back()];
    path.push_back(near[0] + near[1] - path[path.size() - 2]);
  }
  return path.size() == skin.points.size() ? path : std::vector<int>();
}

}  // namespace

std::vector<Chart> charts_of(TimeTable table, const std::filesystem::path& file) {
  if (table.columns.empty() || table.columns[0].x.empty()) return {};
  const std::string stem = (file.parent_path() / file.stem()).string();
  std::optional<Drawing> leads = take_twelve_leads(table.columns);
  const bool is_ecg = leads || file.stem() == "ecg";
  const std::string heading = fmt::format("{} ({})", is_ecg ? "ECG" : "Traces", file.string());
  std::vector<Chart> charts;
  if (leads) charts.push_back({stem + ".leads", heading, std::move(*leads)});
  for (auto& [quantity, curves] : by_quantity(std::move(table.columns), is_ecg ? "potential" : "")) {
    for (LinePlot::Curve& curve : curves) {
      curve.has_line = table.is_series;
      curve.has_dots = !table.is_series;
    }
    charts.push_back(
        {stem + "." + quantity, heading, drawing_of({{"", time_label, axis_label(quantity), curves}}, {})});
  }
  return charts;
}

std::vector<Chart> charts_of(const Listing& listing) {
  std::map<std::string, LinePlot::Curve> outcomes;
  for (const TableRow& row : listing.rows) {
    const auto number = [&](const char* column) {
      return number_in(listing.cell(row, column)).value_or(NAN);
    };
    if (std::isnan(number("delay_ms"))) continue;
    LinePlot::Curve& curve = outcomes[listing.cell(row, "outcome")];
    curve.x.push_back(std::fmin(number("network_ms"), number("muscle_ms")));
    curve.y.push_back(number("delay_ms"));
  }
  if (outcomes.empty()) return {};
  LinePlot plot{"", "Arrival at the junction (ms)", "Delay across it (ms)", {}};
  for (const auto& [outcome, curve] : outcomes)
    plot.curves.push_back({outcome, curve.x, curve.y, /*has_line=*/false, /*has_dots=*/true});
  return {{listing.name.stem().string() + ".delays", fmt::format("Junctions ({})", listing.name.string()),
           drawing_of({plot}, {})}};
}

std::vector<Chart> profiles_of(const Body& body) {
  const std::vector<int> path = path_along(body.skin);
  std::vector<Chart> charts;
  for (const SkinMap& map : body.maps) {
    if (path.empty() || charts.size() == 2) break;
    if (map.name.rfind("activation", 0) != 0 && map.name.rfind("apd", 0) != 0) continue;
    if (std::all_of(map.values.begin(), map.values.end(), [](double x) { return std::isnan(x); })) continue;
    LinePlot::Curve curve{"", {0}, {map.values[path[0]]}};
    for (int k = 1; k < count(path); ++k) {
      curve.x.push_back(curve.x.back() + norm(body.skin.points[path[k]] - body.skin.points[path[k - 1]]));
      curve.y.push_back(map.values[path[k]]);
    }
    charts.push_back({fmt::format("{}.along.{}", body.domain, map.name),
                      fmt::format("Along the cable ({})", body.domain),
                      drawing_of({{"", "Distance (mm)", title_of(map.name), {curve}}}, {})});
  }
  return charts;
}

}  // namespace tawara::report
