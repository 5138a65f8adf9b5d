#include "report/map_picture.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/output/round_step.hpp"

#include "report/depth_buffer.hpp"

namespace tawara::report {
namespace {

using Anchor = Drawing::Anchor;

// In the pixels of a drawing.
constexpr double usual_width = 480, least_height = 130, margin = 16, footer_height = 72;
constexpr Color gap_color = 0xc8c8c8, cut_color = 0x8a7f7c, ink = 0x222222;

/// Its rows point to the right, down, and toward the eye.
Tensor frame_of(const ViewAngles& view) {
  constexpr double degree = M_PI / 180;
  const double turn = view.azimuth * degree, rise = view.elevation * degree, roll = view.roll * degree;
  const Vec3 toward(std::cos(rise) * std::sin(turn), -std::cos(rise) * std::cos(turn), std::sin(rise));
  const Vec3 level(std::cos(turn), std::sin(turn), 0);
  const Vec3 right = std::cos(roll) * level + std::sin(roll) * cross(toward, level);
  return {right, cross(right, toward), toward};
}

Color color_at(const Palette& palette, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * (count(palette.stops) - 1);
  const int stop = std::min(static_cast<int>(place), count(palette.stops) - 2);
  return mixed(palette.stops[stop], palette.stops[stop + 1], place - stop);
}

/// `reach` is half an isoline's width, in samples.
Color color_of(const DepthBuffer& buffer, int x, int y, const Legend& legend, const Palette& palette,
               int reach) {
  const DepthBuffer::Sample& sample = buffer.at(x, y);
  if (sample.is_cut) return cut_color;
  if (sample.light == 0) return 0xffffff;
  if (std::isnan(sample.value)) return mixed(0, gap_color, sample.light);
  const auto is_crossed = [&](int dx, int dy) {
    if (x < dx || y < dy || x + dx >= buffer.width() || y + dy >= buffer.height()) return false;
    const DepthBuffer::Sample &a = buffer.at(x - dx, y - dy), &b = buffer.at(x + dx, y + dy);
    return !a.is_line && !b.is_line && std::abs(a.depth - b.depth) < 12.0 * reach &&
           std::abs(std::floor(a.value / legend.isolines) - std::floor(b.value / legend.isolines)) > 0;
  };
  const bool is_isoline = legend.isolines > 0 && (is_crossed(reach, 0) || is_crossed(0, reach));
  const Color color = color_at(palette, (sample.value - legend.low) / (legend.high - legend.low));
  return mixed(0, color, sample.light * (is_isoline ? 0.4 : 1));
}

Drawing footer_of(const Legend& legend, const Palette& palette, const Tensor& frame, double width,
                  double per_mm) {
  Drawing footer;
  const double left = width / 2 - 120, right = width / 2 + 120;
  constexpr double top = 26, bottom = 38, strip = 0.5;
  for (int k = 0; k * strip <= right - left; ++k) {
    const double x = left + k * strip;
    footer.lines.push_back({{{x, top}, {x, bottom}}, color_at(palette, (x - left) / (right - left)), 1});
  }
  footer.lines.push_back({{{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}, ink, 1});
  for (const auto& [value, text] : legend.ticks()) {
    const double x = left + (right - left) * (value - legend.low) / (legend.high - legend.low);
    footer.lines.push_back({{{x, bottom}, {x, bottom + 4}}, ink, 1});
    footer.texts.push_back({{x, bottom + 18}, text, Anchor::middle});
  }
  const std::string lines = legend.isolines > 0 ? fmt::format(", lines every {:g}", legend.isolines) : "";
  footer.texts.push_back({{width / 2, top - 8}, legend.title + lines, Anchor::middle});
  if (legend.has_gaps) {
    footer.lines.push_back({{{left - 30, (top + bottom) / 2}}, gap_color, 13});
    footer.texts.push_back({{left - 30, bottom + 18}, "none", Anchor::middle});
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double dx = frame[0][axis], dy = frame[1][axis], length = std::hypot(dx, dy);
    if (length < 0.2) continue;
    footer.lines.push_back({{{36, 36}, {36 + 20 * dx, 36 + 20 * dy}}, ink, 1});
    footer.texts.push_back(
        {{36 + (20 + 8 / length) * dx, 40 + (20 + 8 / length) * dy}, {"xyz"[axis]}, Anchor::middle});
  }
  const double mm = round_step(30 / per_mm), middle = width - 56;
  footer.lines.push_back({{{middle - mm * per_mm / 2, bottom}, {middle + mm * per_mm / 2, bottom}}, ink, 2});
  footer.texts.push_back({{middle, bottom + 18}, fmt::format("{:g} mm", mm), Anchor::middle});
  return footer;
}

}  // namespace

Image picture_of(const std::vector<Body>& bodies, const Legend& legend, const Palette& palette,
                 const PictureOptions& options) {
  const Tensor frame = frame_of(options.view ? *options.view : usual_view(bodies));
  Bounds seen;
  for (const Body& body : bodies) {
    for (const Vec3& point : body.skin.points) seen.include(frame * point);
  }
  const double least = 1e-6 * seen.diagonal() + 1e-12;
  const Vec3 extent = seen.high - seen.low + Vec3(least, least, least), center = 0.5 * (seen.low + seen.high);

  const double scale =
      std::min(options.width / usual_width, options.height ? *options.height / least_height : HUGE_VAL);
  const double width = options.width / scale, room = width - 2 * margin;
  const double height = options.height
                            ? *options.height / scale
                            : footer_height + 2 * margin + room * std::min(extent[1] / extent[0], 0.9);
  const double stage = height - footer_height;
  const double per_mm = std::min(room / extent[0], std::max(stage - 2 * margin, 1.0) / extent[1]);

  Image image(options.width, static_cast<int>(std::lround(height * scale)));
  const int fine = 1.0 * image.width() * image.height() < 5e6 ? 2 : 1;  // samples across a pixel
  const double zoom = per_mm * scale * fine;
  const Vec3 middle = scale * fine * Vec3(width / 2, stage / 2, 0);
  DepthBuffer buffer(fine * image.width(), fine * static_cast<int>(stage * scale),
                     options.cut > 0 ? zoom * (0.5 - options.cut) * extent[2] : HUGE_VAL);
  for (const Body& body : bodies) {
    std::vector<Vec3> places;
    for (const Vec3& point : body.skin.points) places.push_back(middle + zoom * (frame * point - center));
    buffer.add(body.skin, places, body.map(legend.name), line_radius(body.skin) * scale * fine);
  }
  const int reach = std::max(1, static_cast<int>(0.35 * scale * fine));
  for (int y = 0; y < buffer.height(); ++y) {
    // Each sample joins the mean of those before it in its pixel.
    for (int x = 0; x < buffer.width(); ++x)
      image.paint(x / fine, y / fine, color_of(buffer, x, y, legend, palette, reach),
                  1.0 / (1 + x % fine + y % fine * fine));
  }
  Drawing footer;
  footer.add(footer_of(legend, palette, frame, width, per_mm), {0, stage});
  image.draw(footer, scale);
  return image;
}

}  // namespace tawara::report
