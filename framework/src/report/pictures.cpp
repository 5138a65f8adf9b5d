#include "tawara/report/pictures.hpp"

#include <algorithm>
#include <functional>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/log.hpp"
#include "tawara/support/text.hpp"

#include "report/contents.hpp"
#include "report/map_picture.hpp"

namespace tawara::report {
namespace {

namespace fs = std::filesystem;

/// More than a picture has pixels.
constexpr int most_points = 20000000;
constexpr int most_maps_drawn = 24;

/// The named items in the order asked for, or all if none is named.
template <class T>
std::vector<T> chosen(std::vector<T> items, std::string T::*name, const std::vector<std::string>& wanted,
                      const char* what) {
  if (wanted.empty()) return items;
  std::vector<std::string> names;
  for (const T& item : items) names.push_back(item.*name);
  std::vector<T> found;
  for (const std::string& one : wanted) {
    const auto at = std::find(names.begin(), names.end(), one);
    if (at == names.end())
      throw InputError(fmt::format("there is no {} \"{}\". {}", what, one, suggestion(one, names)));
    found.push_back(items[at - names.begin()]);
  }
  return found;
}

class Album {
 public:
  explicit Album(const PictureOptions& options) : options_(options) {}

  /// Names come from users' text, so only their plain characters reach the file's.
  void add(std::string name, std::function<Image()> draw) {
    constexpr std::size_t longest = 120;
    std::replace(name.begin(), name.end(), '/', '.');
    const auto is_odd = [](unsigned char c) { return std::isalnum(c) == 0 && c != '.'; };
    std::replace_if(name.begin(), name.end(), is_odd, '_');
    name.resize(std::min(name.size(), longest));
    fs::path file = options_.folder / (name + ".png");
    for (int n = 2; std::count(files_.begin(), files_.end(), file) > 0; ++n)
      file = options_.folder / fmt::format("{}-{}.png", name, n);
    if (std::error_code ignored; !options_.overwrite && fs::exists(file, ignored))
      throw InputError(
          fmt::format("{} already exists. Choose another folder, or add --overwrite.", file.string()));
    files_.push_back(file);
    painters_.push_back(std::move(draw));
  }

  std::vector<fs::path> write() const {
    if (files_.empty()) throw InputError("these results have no maps and no traces to draw.");
    std::error_code failure;
    fs::create_directories(options_.folder, failure);
    if (failure)
      throw InputError(fmt::format("cannot write to {}: {}", options_.folder.string(), failure.message()));
    for (int k = 0; k < count(files_); ++k) write_whole_file(files_[k], painters_[k]().png());
    return files_;
  }

 private:
  const PictureOptions& options_;
  std::vector<fs::path> files_;
  std::vector<std::function<Image()>> painters_;
};

}  // namespace
}  // namespace tawara::report

namespace tawara {

std::vector<std::filesystem::path> write_pictures(const ReportSource& source, const PictureOptions& options,
                                                  Log& log) {
  using namespace report;
  const Palette palette =
      chosen(palettes(), &Palette::name, {lowercase(options.colors.value_or(palettes()[0].name))},
             "set of colors")[0];
  Contents contents(source, {most_points, most_maps_drawn, options.maps});
  const std::vector<Body> bodies =
      chosen(std::move(contents.bodies), &Body::domain, options.domains, "mapped domain");
  Album album(options);
  for (Legend legend : chosen(legends_of(bodies), &Legend::name, options.maps, "map with any value named")) {
    if (options.range) std::tie(legend.low, legend.high) = std::tuple_cat(*options.range);
    legend.isolines = options.isolines.value_or(legend.isolines);
    album.add(legend.name, [&, legend] { return picture_of(bodies, legend, palette, options); });
  }
  if (options.maps.empty()) {
    for (const std::string& note : contents.notes) log.note(note);
    for (const Chart& chart : contents.charts) {
      album.add(chart.name, [&] {
        const double scale = options.width / chart.drawing.width;
        Image image(options.width, static_cast<int>(scale * chart.drawing.height));
        image.draw(chart.drawing, scale);
        return image;
      });
    }
  }
  return album.write();
}

}  // namespace tawara
