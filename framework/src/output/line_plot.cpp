#include "tawara/output/line_plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tawara/support/index.hpp"

#include "output/axis.hpp"
#include "output/plot_drawing.hpp"

namespace tawara {
namespace {

using Anchor = Drawing::Anchor;
using Style = Drawing::Style;

/// The first seven are Okabe and Ito's, which the color-blind can tell apart.
constexpr std::array<Color, 10> colors{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00,
                                       0x56b4e9, 0x000000, 0x882255, 0x999933, 0x888888};
constexpr Color grid_color = 0xe2e2e2, axis_color = 0x444444;

struct Point {
  double x, y;
};

/// The stretches of a curve that have no gap.
std::vector<std::vector<Point>> stretches_of(const LinePlot::Curve& curve) {
  std::vector<std::vector<Point>> stretches;
  bool in_gap = true;
  for (int k = 0; k < std::min(count(curve.x), count(curve.y)); ++k) {
    const bool is_finite = std::abs(curve.x[k]) < Axis::largest && std::abs(curve.y[k]) < Axis::largest;
    if (is_finite && in_gap) stretches.emplace_back();
    if (is_finite) stretches.back().push_back({curve.x[k], curve.y[k]});
    in_gap = !is_finite;
  }
  return stretches;
}

struct Ranges {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};

  void include(const LinePlot& plot) {
    for (const LinePlot::Curve& curve : plot.curves) {
      for (const std::vector<Point>& points : stretches_of(curve)) {
        for (const Point& point : points) {
          low = {std::min(low.x, point.x), std::min(low.y, point.y)};
          high = {std::max(high.x, point.x), std::max(high.y, point.y)};
        }
      }
    }
  }
};

/// Of the points that follow each other in one half of a pixel's width: the first, the extremes and the last.
std::vector<Pixel> visible_points(const std::vector<Pixel>& pixels) {
  std::vector<Pixel> kept;
  for (auto first = pixels.begin(); first != pixels.end();) {
    const auto end =
        std::find_if(first, pixels.end(), [&](const Pixel& p) { return std::abs(p.x - first->x) > 0.5; });
    const auto [low, high] =
        std::minmax_element(first, end, [](const Pixel& a, const Pixel& b) { return a.y < b.y; });
    for (auto p = first; p != end; ++p) {
      if (p == first || p == low || p == high || p + 1 == end) kept.push_back(*p);
    }
    first = end;
  }
  return kept;
}

void draw_curve(Drawing& panel, const LinePlot::Curve& curve, Color color, const Axis& x, const Axis& y) {
  for (const std::vector<Point>& points : stretches_of(curve)) {
    std::vector<Pixel> pixels;
    for (const Point& point : points) pixels.push_back({x.pixel(point.x), y.pixel(point.y)});
    if (curve.has_line) panel.lines.push_back({visible_points(pixels), color, 1.5});
    if (!curve.has_dots && pixels.size() > 1) continue;
    for (const Pixel& pixel : pixels) panel.lines.push_back({{pixel}, color, 5});
  }
}

double legend_width(const LinePlot& plot) {
  constexpr double sample = 38, letter = 0.62 * Drawing::text_size;
  double width = 0;
  for (const LinePlot::Curve& curve : plot.curves) {
    if (!curve.name.empty()) width = std::max({width, 110.0, sample + letter * count(curve.name)});
  }
  return width;
}

Drawing panel_of(const LinePlot& plot, const Ranges& ranges, const PlotLayout& layout) {
  const double left = 84, right = layout.width - 24 - std::min(legend_width(plot), layout.width / 3);
  const double top = 34, bottom = layout.height - 48;
  const Axis x(ranges.low.x, ranges.high.x, 0.02, std::max(5, static_cast<int>((right - left) / 48)), left,
               right);
  const Axis y(ranges.low.y, ranges.high.y, 0.02, std::max(6, static_cast<int>((bottom - top) / 24)), bottom,
               top);
  Drawing panel{layout.width, layout.height, {}, {}};
  for (const double tick : x.ticks()) {
    panel.lines.push_back({{{x.pixel(tick), top}, {x.pixel(tick), bottom}}, grid_color});
    panel.texts.push_back({{x.pixel(tick), bottom + 17}, x.text(tick), Anchor::middle});
  }
  for (const double tick : y.ticks()) {
    panel.lines.push_back({{{left, y.pixel(tick)}, {right, y.pixel(tick)}}, grid_color});
    panel.texts.push_back({{left - 7, y.pixel(tick) + 4}, y.text(tick), Anchor::end});
  }
  panel.lines.push_back({{{left, top}, {left, bottom}}, axis_color});
  panel.lines.push_back({{{left, bottom}, {right, bottom}}, axis_color});
  panel.texts.push_back({{left, top - 12}, plot.title, Anchor::start, Style::bold});
  panel.texts.push_back({{(left + right) / 2, bottom + 37}, plot.x_label, Anchor::middle});
  panel.texts.push_back({{18, (top + bottom) / 2}, plot.y_label, Anchor::middle, Style::upward});

  constexpr double legend_pitch = 18;
  double legend_y = top + 6;
  for (int k = 0; k < count(plot.curves); ++k) {
    const LinePlot::Curve& curve = plot.curves[k];
    const Color color = colors[k % count(colors)];
    draw_curve(panel, curve, color, x, y);
    if (curve.name.empty()) continue;
    panel.lines.push_back({{{right + 14, legend_y}, {right + 32, legend_y}}, color, 2});
    panel.texts.push_back({{right + 38, legend_y + 4}, curve.name});
    legend_y += legend_pitch;
  }
  return panel;
}

}  // namespace

Drawing drawing_of(const std::vector<LinePlot>& panels, const PlotLayout& layout) {
  Ranges shared;
  if (layout.shares_scale) {
    for (const LinePlot& plot : panels) shared.include(plot);
  }
  Drawing all;
  for (int k = 0; k < count(panels); ++k) {
    Ranges ranges = shared;
    ranges.include(panels[k]);
    const int row = k / layout.columns, column = k % layout.columns;
    all.add(panel_of(panels[k], ranges, layout), {column * layout.width, row * layout.height});
  }
  return all;
}

std::string svg_of(const std::vector<LinePlot>& panels) { return svg_of(drawing_of(panels, {})); }

}  // namespace tawara
