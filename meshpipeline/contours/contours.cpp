#include <fmt/core.h>

#include "tawara/mesh/file_conventions.hpp"
#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

#include "structures.hpp"

namespace tawara {
namespace {

using Files = std::vector<std::filesystem::path>;

class Contours : public MeshStage {
 public:
  struct Options {
    std::optional<std::filesystem::path> file;
    Files lv, rv, epi, base;
    Named<std::string> names;
    std::optional<int> frame;
    std::optional<Coordinates> coordinates;
    std::optional<double> unit;

    void declare(Parameters& p) {
      p.add("file", file, "A table or point list in which each point names its structure");
      p.add("lv", lv, "Point lists on the left endocardium").optional();
      p.add("rv", rv, "Point lists on the right endocardium").optional();
      p.add("epi", epi, "Point lists on the epicardium").optional();
      p.add("base", base, "Point lists on the plane of the base").optional();
      p.add("names", names, "The structure that each unusual name in the file stands for").optional();
      p.add("frame", frame, "The time frame, of a table that has several; the first if left out");
      p.choice("coordinates", coordinates, {{"ras", Coordinates::ras}, {"lps", Coordinates::lps}},
               "What files that state their system are turned into; if left out, that of the first")
          .optional();
      p.choice("unit", unit, mesh_file::units, "Of the coordinates").defaults_to("mm");
    }
  };

  Contours(const Options& options, const Context& context) : options_(options), log_(context.log) {
    if (!options.file && options.lv.empty() && options.rv.empty() && options.epi.empty() &&
        options.base.empty()) {
      throw InputError(R"(give a "file", or point lists as "lv", "rv", "epi" and "base".)");
    }
  }

  Takes takes() const override { return Takes::anything; }

  void apply(MeshData& mesh) override {
    Segmentation segmentation(mesh);
    read_lists("lv", options_.lv, segmentation.points[heart_label::lv_endocardium]);
    read_lists("rv", options_.rv, segmentation.points[heart_label::rv_endocardium]);
    read_lists("epi", options_.epi, segmentation.points[heart_label::epicardium]);
    read_lists("base", options_.base, segmentation.points[heart_label::base]);
    if (options_.file) {
      read("file", *options_.file, [&](const PointFile& file) {
        const auto is_named = [](const PointFile::Row& row) { return !row.name.empty(); };
        if (options_.names.empty() && std::none_of(file.rows.begin(), file.rows.end(), is_named) &&
            (options_.lv.empty() || options_.epi.empty())) {
          throw InputError(R"(no column says which structure a point is on. Head that column "structure".)");
        }
        sort_into_structures(file, options_.names, options_.frame, segmentation, log_);
        for (const auto& [label, others] : {std::pair(heart_label::lv_endocardium, &options_.lv),
                                            std::pair(heart_label::epicardium, &options_.epi)}) {
          if (!segmentation.outline(label).empty() || !others->empty()) continue;
          throw InputError(fmt::format("no point is named as on the {}. Is the file cut short?",
                                       heart_label::names[label]));
        }
      });
    }
    if (options_.file || !options_.lv.empty()) doubt_unit(segmentation.points[heart_label::lv_endocardium]);
    mesh = segmentation.mesh();
  }

 private:
  /// Hands the file's points to `use`, and blames the file and the key for any fault.
  void read(const char* key, const std::filesystem::path& path,
            const std::function<void(const PointFile&)>& use) {
    constexpr std::uintmax_t largest_file = 256 << 20;
    std::string where;
    try {
      const std::string text = read_text(path, largest_file);
      where = path.string() + ": ";
      PointFile file = trimmed(text).substr(0, 1) == "{" ? parse_markups(text) : parse_table(text);
      if (file.rows.empty()) throw InputError("there are no points.");
      if (!options_.coordinates) options_.coordinates = file.coordinates;
      const double flip = file.coordinates && file.coordinates != options_.coordinates ? -1 : 1;
      if (file.was_scaled)
        log_.note(where + "the coordinates are turned from the unit of their headings into mm.");
      const double unit = file.was_scaled ? 1 : *options_.unit;
      for (PointFile::Row& row : file.rows) {
        row.position = unit * Vec3(flip * row.position[0], flip * row.position[1], row.position[2]);
      }
      use(file);
    } catch (const InputError& error) {
      throw InputError(error.key().empty() ? key : error.key(), where + error.what());
    }
  }

  void doubt_unit(const Points& cavity) const {
    const double size = bounds_of(cavity).diagonal();
    if (cavity.empty() || *options_.unit != 1 || (size > 20 && size < 1000)) return;
    log_.warn(fmt::format(R"(the left cavity spans {:.3g} mm. If this is a human heart, set "unit" to "{}".)",
                          size,
                          size < 1     ? "m"
                          : size <= 20 ? "cm"
                                       : "um"));
  }

  void read_lists(const char* key, const Files& files, Points& points) {
    for (const std::filesystem::path& path : files) {
      read(key, path, [&](const PointFile& file) {
        std::vector<const PointFile::Row*> rows;
        for (const PointFile::Row& row : file.rows) {
          rows.push_back(&row);
          points.push_back(row.position);
        }
        refuse_strays(rows);
      });
    }
  }

  Options options_;
  Log& log_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::Contours, "contours",
              "Reads points on the ventricles' surfaces from a contour table or 3D Slicer point lists.")
