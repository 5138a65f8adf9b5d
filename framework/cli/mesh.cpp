#include <algorithm>
#include <iostream>

#include <fmt/core.h>

#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/registry.hpp"
#include "tawara/support/text.hpp"

#include "commands.hpp"
#include "outcome.hpp"

namespace tawara::cli {
namespace {

namespace fs = std::filesystem;

bool holds_points(const fs::path& file) {
  const std::string extension = lowercase(file.extension().string());
  return extension == ".fcsv" || extension == ".json" || extension == ".csv" || extension == ".tsv" ||
         extension == ".txt";
}

/// The stages come from a fragment of configs/mesh/, in which each has the name of a step.
struct MeshArguments {
  std::string contours, lv, rv, epi, labels, base, h, out;
  std::vector<std::string> assignments;
  bool overwrite = false;

  void declare(Command& command) {
    command.option("--contours", contours, "A table of contour points", false);
    command.option("--lv", lv, "The left endocardium: a 3D Slicer point list or a surface", false);
    command.option("--rv", rv, "The right endocardium, if there is one", false);
    command.option("--epi", epi, "The epicardium", false);
    command.option("--labels", labels, "A NIfTI label volume", false);
    command.option("--base", base, "A point list on the plane of the base; it is found if left out", false);
    command.option("--h", h, "Length of the edges, in mm", true);
    command.option("--out", out, "The mesh file; its extension gives the format", true);
    command.option("--set", assignments,
                   "Change a key of a step, as in clip.rv_wall=4 or source.frame=10; repeatable");
    command.flag("--overwrite", overwrite, "Replace the file if it exists");
  }

  const char* fragment() const {
    const std::array given{!contours.empty(), !(lv + rv + epi).empty(), !labels.empty()};
    if (std::count(given.begin(), given.end(), true) != 1 || (given[1] && (lv.empty() || epi.empty()))) {
      throw InputError("give one of: --contours; --lv and --epi, with --rv if there is one; --labels.");
    }
    if (!given[1]) return labels.empty() ? "from_contours.json" : "from_labels.json";
    if (holds_points(lv) != holds_points(epi) || (!rv.empty() && holds_points(rv) != holds_points(lv))) {
      throw InputError("--lv, --rv and --epi must be all point lists or all surfaces.");
    }
    return holds_points(lv) ? "from_contours.json" : "from_surfaces.json";
  }

  std::vector<Recipe<MeshStage>> stages(Registry& registry) const {
    const Input steps = Input::from_file(registry.configs() / "mesh" / fragment(), registry);
    const std::vector<std::string> names = steps.keys();
    const bool has_landmarks = steps["landmarks"].is_given();
    const auto set_file = [&](const char* key, const std::string& file) {
      // Being absolute, no name can be taken for JSON.
      if (!file.empty()) steps.set(fmt::format("{}={}", key, fs::absolute(file).string()));
    };
    set_file("source.file", contours + labels);
    set_file("source.lv", lv);
    set_file("source.rv", rv);
    set_file("source.epi", epi);
    set_file(has_landmarks ? "landmarks.base" : "source.base", base);
    set_file("write.file", out);
    if (has_landmarks && base.empty()) steps.set("landmarks=null");
    steps.set("remesh.h=" + h);
    for (const std::string& assignment : assignments) steps.set(assignment);

    std::vector<Recipe<MeshStage>> recipes;
    for (const std::string& name : steps.keys()) {
      if (std::find(names.begin(), names.end(), name) == names.end()) {
        throw InputError(fmt::format("--set: there is no step \"{}\". {}", name, suggestion(name, names)));
      }
      if (!steps[name].is_null()) recipes.emplace_back(steps[name]);
    }
    return recipes;
  }

  void run() const {
    Registry registry = Registry::installed();
    const std::vector<Recipe<MeshStage>> recipes = stages(registry);
    Log log(&std::cerr);
    Summary summary;
    const MeshStage::Context context{log, summary, true, overwrite};
    // Faults that the last stage would find are found before the long work.
    for (const Recipe<MeshStage>& recipe : recipes) recipe.make(context);
    if (std::error_code ignored; !overwrite && fs::exists(out, ignored)) {
      throw InputError(fmt::format("{} exists. Give another name, or replace it with --overwrite.", out));
    }
    try {
      build_mesh(recipes, context);
    } catch (const InputError& error) {
      throw InputError(blamed_on_inputs(error.what(), registry));
    }
  }

  /// Leads a message with the user's files instead of the line of the fragment.
  std::string blamed_on_inputs(const std::string& message, const Registry& registry) const {
    const std::string place = (registry.configs() / "mesh" / fragment()).string() + ", line ";
    if (message.compare(0, place.size(), place) != 0) return message;
    std::vector<std::string> files{contours, lv, rv, epi, labels, base};
    files.erase(std::remove(files.begin(), files.end(), ""), files.end());
    return join(files) + message.substr(message.find(':', place.size()));
  }
};

}  // namespace

Action mesh_command(Command& command) {
  const auto given = std::make_shared<MeshArguments>();
  given->declare(command);
  return
      [given](const std::vector<std::string>& /*arguments*/) { return on_first_rank([&] { given->run(); }); };
}

}  // namespace tawara::cli
