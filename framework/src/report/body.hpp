#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "report/skin.hpp"

namespace tawara {
struct MeshData;
}

namespace tawara::report {

/// Values at a skin's points; NaN where there is none.
struct SkinMap {
  std::string name;
  std::vector<double> values;
  bool is_whole = false;  // counts or labels, which must not be interpolated
};

/// One domain as it is shown.
struct Body {
  std::string domain;
  Skin skin;
  std::vector<SkinMap> maps;

  /// Null if there is none.
  const SkinMap* map(const std::string& name) const;
};

/// How much to keep.
struct Detail {
  int most_points;
  int most_maps;                  // of more, those at the start and the end
  std::vector<std::string> maps;  // to keep in any case
};

/// From a domain's map files, which are on one mesh. Adds a note for what is left out.
Body body_of(const std::vector<std::filesystem::path>& files, const Detail& detail,
             std::vector<std::string>& notes);

/// With its labels and its fields of one component.
Body body_of(const MeshData& mesh, const Detail& detail);

}  // namespace tawara::report
