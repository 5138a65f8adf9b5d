#include "report/image.hpp"

#include <algorithm>
#include <cmath>

#include <stb_image_write.h>
#include <stb_truetype.h>

#include "tawara/support/error.hpp"

#include "report/embedded.hpp"

namespace tawara::report {
namespace {

const stbtt_fontinfo& font() {
  static const stbtt_fontinfo loaded = [] {
    stbtt_fontinfo info{};
    if (stbtt_InitFont(&info, reinterpret_cast<const unsigned char*>(embedded::font().data()), 0) == 0)
      throw RunError("the font that this Tawara was built with is not TrueType.");
    return info;
  }();
  return loaded;
}

std::vector<int> code_points(const std::string& utf8) {
  std::vector<int> codes;
  for (const unsigned char byte : utf8) {
    if ((byte & 0xc0) == 0x80 && !codes.empty()) {
      codes.back() = (codes.back() << 6 | (byte & 0x3f)) & 0x1fffff;
    } else {
      codes.push_back(byte < 0x80 ? byte : byte & (byte < 0xe0 ? 0x1f : byte < 0xf0 ? 0x0f : 0x07));
    }
  }
  return codes;
}

}  // namespace

Color mixed(Color from, Color to, double share) {
  Color color = 0;
  for (const unsigned shift : {0, 8, 16}) {
    const double a = (from >> shift) & 0xff, b = (to >> shift) & 0xff;
    color |= static_cast<Color>(std::lrint(a + share * (b - a))) << shift;
  }
  return color;
}

Image::Image(int width, int height)
    : width_(width), height_(height), bytes_(std::size_t{3} * width * height, 0xff) {}

void Image::paint(int x, int y, Color color, double cover) {
  if (x < 0 || y < 0 || x >= width_ || y >= height_ || !(cover > 0)) return;
  std::uint8_t* rgb = &bytes_[3 * (static_cast<std::size_t>(y) * width_ + x)];
  if (cover < 1) color = mixed(rgb[0] << 16 | rgb[1] << 8 | rgb[2], color, cover);
  for (int channel = 0; channel < 3; ++channel)
    rgb[channel] = static_cast<std::uint8_t>(color >> (16 - 8 * channel));
}

void Image::draw(const Drawing& drawing, double scale) {
  for (const Drawing::Line& line : drawing.lines) draw(line, scale);
  for (const Drawing::Text& text : drawing.texts) draw(text, scale);
}

void Image::draw(const Drawing::Line& line, double scale) {
  const double reach = (line.width * scale + 1) / 2;
  for (std::size_t k = std::min<std::size_t>(1, line.points.size() - 1); k < line.points.size(); ++k) {
    const Pixel &from = line.points[k > 0 ? k - 1 : 0], &to = line.points[k];
    const double x0 = scale * from.x, y0 = scale * from.y, dx = scale * to.x - x0, dy = scale * to.y - y0;
    const double squared_length = std::max(dx * dx + dy * dy, 1e-12);
    const auto first = [&](double start, double step) {
      return static_cast<int>(start + std::min(step, 0.0) - reach);
    };
    for (int y = first(y0, dy); y <= y0 + std::max(dy, 0.0) + reach; ++y) {
      for (int x = first(x0, dx); x <= x0 + std::max(dx, 0.0) + reach; ++x) {
        const double px = x + 0.5 - x0, py = y + 0.5 - y0;
        const double along = std::clamp((px * dx + py * dy) / squared_length, 0.0, 1.0);
        const double ax = px - along * dx, ay = py - along * dy;
        paint(x, y, line.color, reach - std::sqrt(ax * ax + ay * ay));
      }
    }
  }
}

void Image::draw(const Drawing::Text& text, double scale) {
  // DejaVu is wider than the sans-serif of most browsers, for which the drawings are laid out.
  const float size =
      stbtt_ScaleForMappingEmToPixels(&font(), static_cast<float>(0.94 * Drawing::text_size * scale));
  const std::vector<int> codes = code_points(text.text);
  std::vector<double> starts{0};
  for (const int code : codes) {
    int advance = 0;
    stbtt_GetCodepointHMetrics(&font(), code, &advance, nullptr);
    starts.push_back(starts.back() + size * static_cast<double>(advance));
  }
  const double lead = starts.back() * static_cast<int>(text.anchor) / 2;
  const auto x0 = static_cast<int>(std::lrint(scale * text.at.x)),
             y0 = static_cast<int>(std::lrint(scale * text.at.y));
  const int smear = text.style == Drawing::Style::bold ? static_cast<int>(std::ceil(scale / 2)) : 0;
  for (std::size_t k = 0; k < codes.size(); ++k) {
    const double start = std::floor(starts[k] - lead);
    int wide = 0, tall = 0, left = 0, top = 0;
    unsigned char* glyph =
        stbtt_GetCodepointBitmapSubpixel(&font(), size, size, static_cast<float>(starts[k] - lead - start), 0,
                                         codes[k], &wide, &tall, &left, &top);
    for (int at = 0; glyph != nullptr && at < wide * tall; ++at) {
      const int along = static_cast<int>(start) + left + at % wide, down = top + at / wide;
      if (text.style == Drawing::Style::upward) {
        paint(x0 + down, y0 - along, 0, glyph[at] / 255.0);
      } else {
        for (int shift = 0; shift <= smear; ++shift)
          paint(x0 + along + shift, y0 + down, 0, glyph[at] / 255.0);
      }
    }
    stbtt_FreeBitmap(glyph, nullptr);
  }
}

std::string Image::png() const {
  std::string file;
  const auto take = [](void* sink, void* bytes, int size) {
    static_cast<std::string*>(sink)->append(static_cast<const char*>(bytes), size);
  };
  if (stbi_write_png_to_func(take, &file, width_, height_, 3, bytes_.data(), 3 * width_) == 0)
    throw std::bad_alloc();
  return file;
}

}  // namespace tawara::report
