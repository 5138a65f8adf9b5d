#include <fmt/core.h>

#include "tawara/plugin/registry.hpp"
#include "tawara/report/report.hpp"
#include "tawara/support/files.hpp"

#include "report/contents.hpp"
#include "run/prepared_run.hpp"

namespace tawara {

ReportSource saved_run(const std::filesystem::path& folder, Log& log) {
  constexpr std::uintmax_t summary_limit = 1U << 28U;
  if (std::error_code ignored; !exists(folder / OutputFolder::summary_file, ignored)) {
    throw InputError(fmt::format("{} has no {}. Name the folder of a run that has ended.", folder.string(),
                                 OutputFolder::summary_file));
  }
  ReportSource source{folder, read_text(folder / OutputFolder::summary_file, summary_limit), {}};
  if (!report::built_only_meshes(source)) return source;
  try {
    Log quiet;
    Registry registry = Registry::installed();
    const Pipeline pipeline = read_pipeline(Input::from_file(folder / PreparedRun::pipeline_file, registry));
    for (BuiltMesh& mesh :
         build_meshes(pipeline, quiet, /*may_write=*/false, /*overwrite=*/true, Comm::self()))
      source.meshes[mesh.name] = std::move(mesh.data);
  } catch (const InputError& error) {
    log.warn(fmt::format("the mesh cannot be made again, and is left out: {}", error.what()));
  }
  return source;
}

}  // namespace tawara
