#include <dlfcn.h>
#include <fmt/core.h>

#include "tawara/cells/batch.hpp"
#include "tawara/plugin/loader.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/log.hpp"

#include "building/cache.hpp"
#include "building/compiler.hpp"
#include "building/source.hpp"
#include "reading/model.hpp"

namespace tawara::cellml {
namespace {

namespace fs = std::filesystem;

using Factory = IonicModel* (*)(const cell::BatchOptions&, const IonicModel::Context&);

constexpr std::uintmax_t most_hashed_bytes = 1 << 30;

/// This plugin's own code, since another version of it may generate another source.
std::string importer_bytes() {
  Dl_info self{};
  dladdr(&most_hashed_bytes, &self);
  return read_bytes(self.dli_fname, most_hashed_bytes);
}

/// The source is kept too, since the trial beats that decide it take a second or so.
std::string source_name(const Model& model, const Overrides& overrides) {
  std::vector<std::string> inputs{importer_bytes()};
  for (const auto& name : {overrides.voltage, overrides.stimulus}) inputs.push_back(name ? "=" + *name : "");
  for (const auto& number :
       {overrides.time_scale, overrides.voltage_scale, overrides.voltage_offset, overrides.stimulus_scale}) {
    inputs.push_back(number ? fmt::format("{}", *number) : "");
  }
  for (const std::string& name : overrides.fast_currents) inputs.push_back("fast " + name);
  inputs.insert(inputs.end(), model.texts().begin(), model.texts().end());
  return digest_of(inputs) + ".cpp";
}

Factory import_model(const fs::path& file, const Overrides& overrides, Log& log, bool may_retry = true) {
  const Model model(file);
  const Cache cache;
  const fs::path source = cache.file(source_name(model, overrides), [&](const fs::path& to) {
    Graph graph;
    const Membrane membrane(model, overrides, graph);
    write_whole_file(to, source_of(membrane, plan_for(membrane), overrides.fast_currents));
  });

  const Compiler compiler;
  std::vector<std::string> inputs = compiler.identity();
  inputs.push_back(read_bytes(source, most_hashed_bytes));
  const std::string name = digest_of(inputs) + ".so";
  if (!cache.has(name))
    log.note(fmt::format("Compiling {}, for this and later runs.", file.filename().string()));
  const fs::path library = cache.file(name, [&](const fs::path& to) { compiler.compile(source, to); });

  try {
    log.note(fmt::format("In {}, {}", file.filename().string(), load_plugin(library).help));
  } catch (const InputError&) {
    if (!may_retry) throw;
    // A crash of the machine can leave a file that has its name but not its content.
    for (const fs::path& damaged : {source, library}) fs::remove(damaged);
    return import_model(file, overrides, log, false);
  }
  return reinterpret_cast<Factory>(dlsym(dlopen(library.c_str(), RTLD_NOW | RTLD_NOLOAD), factory_symbol));
}

struct ImportedCells {
  using Interface = IonicModel;

  struct Options {
    fs::path file;
    Overrides overrides;
    cell::BatchOptions batch;
    mutable Factory factory = nullptr;  // once the first batch has been made

    void declare(Parameters& p) {
      p.add("file", file, "A model in CellML 1.0, 1.1 or 2.0");
      p.add("voltage", overrides.voltage,
            "The membrane voltage, as component.variable; by default it is found");
      p.add("stimulus", overrides.stimulus,
            R"(The variable that the pipeline's stimuli replace, or "none"; by default it is found)");
      p.add("time_scale", overrides.time_scale, "One unit of the file's time; by default as it declares")
          .unit("ms")
          .positive();
      p.add("voltage_scale", overrides.voltage_scale,
            "One unit of the file's voltage; by default as it declares, or else 1 mV")
          .unit("mV");
      p.add("voltage_offset", overrides.voltage_offset, "V where the file's voltage is zero").unit("mV");
      p.add("stimulus_scale", overrides.stimulus_scale,
            "The depolarizing stimulus that one unit of the file's variable stands for; by default its "
            "effect on dV/dt")
          .unit("uA/uF");
      p.add(
           "fast_currents", overrides.fast_currents,
           R"(The currents of the upstroke, such as ["i_Na"], for an integrator that keeps them on a finer mesh)")
          .optional();
      batch.declare(p);
    }
  };

  static std::unique_ptr<IonicModel> make(const Options& options, const IonicModel::Context& context) {
    Log silent;
    if (options.factory == nullptr) {
      options.factory =
          import_model(options.file, options.overrides, context.log != nullptr ? *context.log : silent);
    }
    return std::unique_ptr<IonicModel>(options.factory(options.batch, context));
  }
};

}  // namespace
}  // namespace tawara::cellml

TAWARA_PLUGIN(tawara::cellml::ImportedCells, "cellml",
              "Any model in a CellML file, compiled when it is first used.")
