#include "output/drawing.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "tawara/support/text.hpp"

namespace tawara {
namespace {

std::string element_of(const Drawing::Line& line) {
  const Pixel &first = line.points.front(), &last = line.points.back();
  const std::string pen = fmt::format(R"(stroke="#{:06x}" stroke-width="{:g}")", line.color, line.width);
  if (line.points.size() <= 2)
    return fmt::format("<path {} d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\"/>\n", pen, first.x, first.y, last.x,
                       last.y);
  std::string points;
  for (const Pixel& point : line.points) points += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
  return fmt::format("<polyline {} fill=\"none\" points=\"{}\"/>\n", pen, points);
}

std::string element_of(const Drawing::Text& text) {
  constexpr std::array anchors{"start", "middle", "end"};
  constexpr std::array styles{"\"", R"(" font-weight="bold")", R"svg( rotate(-90)")svg"};
  return fmt::format("<text text-anchor=\"{}\" transform=\"translate({:.1f} {:.1f}){}>{}</text>\n",
                     anchors[static_cast<int>(text.anchor)], text.at.x, text.at.y,
                     styles[static_cast<int>(text.style)], xml_escaped(text.text));
}

}  // namespace

void Drawing::add(Drawing part, Pixel corner) {
  width = std::max(width, corner.x + part.width);
  height = std::max(height, corner.y + part.height);
  for (Line& line : part.lines) {
    for (Pixel& point : line.points) point = {point.x + corner.x, point.y + corner.y};
    lines.push_back(std::move(line));
  }
  for (Text& text : part.texts) {
    text.at = {text.at.x + corner.x, text.at.y + corner.y};
    texts.push_back(std::move(text));
  }
}

std::string svg_of(const Drawing& drawing) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:g}" height="{1:g}" viewBox="0 0 {0:g} {1:g}" )"
      R"(font-family="sans-serif" font-size="{2:g}" stroke-linejoin="round" stroke-linecap="round">)"
      "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
      drawing.width, drawing.height, Drawing::text_size);
  for (const Drawing::Line& line : drawing.lines) svg += element_of(line);
  for (const Drawing::Text& text : drawing.texts) svg += element_of(text);
  return svg + "</svg>\n";
}

}  // namespace tawara
