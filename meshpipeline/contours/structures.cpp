#include "structures.hpp"

#include <map>
#include <set>

#include <fmt/format.h>

#include "tawara/support/text.hpp"

namespace tawara {
namespace {

enum class Part { lv, rv, septum, epicardium, rv_epicardium, base, lv_valves, rv_valves, ignore };

struct PartNames {
  Part part;
  int label;
  std::vector<std::string> names;  // the product's own comes first
};

const std::vector<PartNames>& parts() {
  using namespace heart_label;
  static const std::vector<PartNames> all{
      {Part::lv,
       lv_endocardium,
       {"lv_endocardium", "lv", "lv_endo", "lv_endocardial", "endo", "endocardium", "saendocardialContour",
        "laendocardialContour"}},
      {Part::rv,
       rv_endocardium,
       {"rv_endocardium", "rv", "rv_endo", "rv_endocardial", "rv_freewall", "rvfw", "sarvendocardialContour",
        "larvendocardialContour"}},
      {Part::septum, rv_endocardium, {"rv_septum", "septum", "rvs"}},
      {Part::epicardium,
       epicardium,
       {"epicardium", "epi", "epicardial", "lv_epi", "lv_epicardial", "lv_epicardium", "saepicardialContour",
        "laepicardialContour"}},
      {Part::rv_epicardium,
       epicardium,
       {"rv_epicardium", "rv_epi", "rv_epicardial", "sarvepicardialContour"}},
      {Part::base, base, {"base", "plane", "base_plane", "cutting_plane"}},
      {Part::lv_valves,
       lv_valves,
       {"lv_valves", "mitral", "mitral_valve", "aorta", "aorta_valve", "aortic_valve", "bp_point"}},
      {Part::rv_valves,
       rv_valves,
       {"rv_valves", "tricuspid", "tricuspid_valve", "pulmonary", "pulmonary_valve"}},
      {Part::ignore,
       0,
       {"ignore", "rv_insert", "apex", "apex_point", "la_apex_point", "rv_outlet", "la", "ra", "la_extent",
        "ra_extent", "lv_extent", "rv_extent"}}};
  return all;
}

bool is_long_axis(const std::string& name) { return letters_of(name).substr(0, 3) == "lax"; }

const PartNames* usual_meaning(const std::string& name) {
  std::string letters = letters_of(name);
  if (letters.substr(0, 3) == "sax" || is_long_axis(name)) letters.erase(0, 3);
  for (const PartNames& part : parts()) {
    for (const std::string& known : part.names) {
      if (letters_of(known) == letters) return &part;
    }
  }
  return nullptr;
}

/// The meaning of each name in the file; null if it has none.
std::map<std::string, const PartNames*> meanings_in(const PointFile& file, const Named<std::string>& given,
                                                    Log& log) {
  std::vector<std::string> valid;
  for (const PartNames& part : parts()) valid.push_back(part.names[0]);
  std::map<std::string, const PartNames*> meanings;
  for (const auto& [name, meaning] : given) {
    meanings[name] = usual_meaning(meaning);
    if (meanings[name] != nullptr) continue;
    throw InputError("names",
                     fmt::format("\"{}\" is not a structure. {}", meaning, suggestion(meaning, valid)));
  }
  std::vector<std::string> unknown;
  for (const PointFile::Row& row : file.rows) {
    if (meanings.count(row.name) != 0) continue;
    meanings[row.name] = usual_meaning(row.name);
    if (meanings[row.name] != nullptr) continue;
    if (unknown.size() < 5) unknown.push_back(fmt::format("\"{:.40}\" ({})", row.name, row.place));
  }
  if (!unknown.empty()) {
    log.warn(fmt::format(
        "left out points whose names are unknown, such as {}. \"names\" can make them any of: {}.",
        join(unknown), join(valid)));
  }
  return meanings;
}

/// The frame to keep, if the table has several. Only short-axis contours count, since long-axis ones are
/// sometimes numbered differently.
std::optional<double> chosen_frame(const std::set<double>& frames, std::optional<int> wanted, Log& log) {
  if (wanted && frames.count(*wanted) == 0) {
    throw InputError("frame",
                     fmt::format("the table has no frame {}. It has: {}.", *wanted,
                                 frames.empty() ? "none" : fmt::format("{}", fmt::join(frames, ", "))));
  }
  if (frames.size() < 2) return std::nullopt;
  if (wanted) return *wanted;
  log.note(fmt::format("the table has {} time frames; took frame {}. \"frame\" chooses another",
                       frames.size(), *frames.begin()));
  return *frames.begin();
}

}  // namespace

void refuse_strays(const std::vector<const PointFile::Row*>& rows) {
  if (rows.size() < 12) return;
  std::vector<double> values(rows.size());
  Vec3 center;
  for (int axis = 0; axis < 3; ++axis) {
    for (int row = 0; row < count(rows); ++row) values[row] = rows[row]->position[axis];
    center[axis] = quantile(values, 0.5);
  }
  for (int row = 0; row < count(rows); ++row) values[row] = norm(rows[row]->position - center);
  const double usual = quantile(values, 0.5);
  for (int row = 0; row < count(rows); ++row) {
    if (values[row] <= 5 * usual) continue;
    throw InputError(fmt::format("{}: the point {} lies far from the others, which are around {}.",
                                 rows[row]->place, to_string(rows[row]->position), to_string(center)));
  }
}

void sort_into_structures(const PointFile& file, const Named<std::string>& meanings, std::optional<int> frame,
                          Segmentation& segmentation, Log& log) {
  const std::map<std::string, const PartNames*> meaning = meanings_in(file, meanings, log);
  std::set<double> frames;
  for (const PointFile::Row& row : file.rows) {
    const PartNames* part = meaning.at(row.name);
    if (part != nullptr && part->part == Part::lv && row.frame && !is_long_axis(row.name))
      frames.insert(*row.frame);
  }
  const std::optional<double> kept_frame = chosen_frame(frames, frame, log);

  std::vector<const PointFile::Row*> used;
  std::map<Part, Points> found;
  for (const PointFile::Row& row : file.rows) {
    const PartNames* part = meaning.at(row.name);
    if (part == nullptr || part->part == Part::ignore || (kept_frame && row.frame != kept_frame)) continue;
    used.push_back(&row);
    found[part->part].push_back(row.position);
    segmentation.points[part->label].push_back(row.position);
  }
  refuse_strays(used);
  if (!found[Part::rv_epicardium].empty() && segmentation.outline(heart_label::rv_endocardium).empty()) {
    throw InputError(
        "the right ventricle has an epicardium but no endocardium, so its cavity would become muscle.");
  }

  // An epicardium of the left ventricle alone stops at the septum, whose right side completes it.
  Points& epicardium = segmentation.points[heart_label::epicardium];
  const Points& septum = found[Part::septum];
  if (found[Part::rv_epicardium].empty() && !epicardium.empty() && !segmentation.epicardium_surrounds_rv()) {
    epicardium.insert(epicardium.end(), septum.begin(), septum.end());
  }
}

}  // namespace tawara
