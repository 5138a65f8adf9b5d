#include <algorithm>
#include <iostream>

#include <fmt/format.h>

#include "tawara/input/units.hpp"
#include "tawara/mesh/subdomains.hpp"
#include "tawara/plugin/registry.hpp"
#include "tawara/support/text.hpp"
#include "tawara/tuning/strip.hpp"

#include "commands.hpp"
#include "outcome.hpp"

namespace tawara::cli {
namespace {

double positive(const char* option, const std::string& text, const char* unit) {
  const std::optional<double> value = value_in(text, unit);
  if (!value || *value <= 0)
    throw InputError(
        fmt::format("{} needs a positive number of {}, or of a like unit, not \"{}\".", option, unit, text));
  return *value;
}

/// Conductivities in the form that the material has them in, scaled to give these diffusion coefficients.
/// The two spaces of a bidomain keep their ratio in each direction. `axes` are the material's directions.
TissueEntry conductivities(const Material& material, const std::vector<double>& diffusion,
                           const std::vector<int>& axes) {
  TissueEntry entry;
  const auto scaled = [&](const Principal& sigma) {
    std::vector<double> values;
    for (int k = 0; k < count(diffusion); ++k) {
      const double bulk = material.bulk_conductivity().value()[axes[k]];
      if (bulk == 0) throw InputError("sigma_i and sigma_e must not be zero, since their ratio is kept.");
      values.push_back(sigma[axes[k]] / bulk * diffusion[k] * material.capacitance());
    }
    return values;
  };
  if (material.diffusion) {
    entry.diffusion = diffusion;
  } else if (material.sigma) {
    for (double& value : entry.sigma.emplace(diffusion)) value *= material.capacitance();
  } else {
    entry.sigma_i = scaled(material.sigma_i.value());
    entry.sigma_e = scaled(material.sigma_e.value());
  }
  return entry;
}

std::string as_json(const TissueEntry& entry, std::vector<std::string> keys) {
  for (const auto& [name, values] :
       {std::pair("sigma_i", entry.sigma_i), std::pair("sigma_e", entry.sigma_e),
        std::pair("sigma", entry.sigma), std::pair("diffusion", entry.diffusion)}) {
    if (values) keys.push_back(fmt::format(R"("{}": [{:.4g}])", name, fmt::join(*values, ", ")));
  }
  return fmt::format("{{{}}}\n", fmt::join(keys, ", "));
}

struct TuneArguments {
  std::string file, h, element, cell, spatial_operator, mass, integrator, dt;
  std::vector<std::string> velocities, assignments;
  int entry = -1;

  void declare(Command& command) {
    command.option("pipeline", file, "Gives whatever the options do not", false);
    command.option("--velocity", velocities,
                   "In m/s: along the fibers; a second time, across them; a third, normal to the sheet");
    command.option("--entry", entry, "The region to tune, by its place in `tissue`, from 0", 0, 1 << 20);
    command.option("--h", h, "The spacing of the nodes, in mm", false);
    command.option("--element", element, "line, tri, quad, tet or hex", false);
    command.option("--cell", cell, "The cell model: a type, or JSON", false);
    command.option("--operator", spatial_operator, "The operator: a type, or JSON", false);
    command.option("--mass", mass, "The operator's mass matrix", false);
    command.option("--integrator", integrator, "The integrator: a type, or JSON", false);
    command.option("--dt", dt, "The integrator's step, in ms", false);
    command.option("--set", assignments, "Change a value, as in tissue[0].chi=200; repeatable");
  }

  Pipeline read(Registry& registry) const {
    const Input input = file.empty() ? Input::from_text(R"({"include": "defaults/tuning"})", registry)
                                     : Input::from_file(file, registry);
    const std::string cell_key = fmt::format("tissue[{}].cell", std::max(entry, 0));
    for (const auto& [key, value] :
         {std::pair(cell_key.c_str(), cell), std::pair("operator", spatial_operator),
          std::pair("operator.mass", mass), std::pair("integrator", integrator),
          std::pair("integrator.dt", dt)}) {
      if (!value.empty()) input.set(fmt::format("{}={}", key, value));
    }
    for (const std::string& assignment : assignments) input.set(assignment);
    return read_pipeline(input);
  }

  StripResolution resolution(const Pipeline& pipeline) const {
    if (file.empty() && h.empty()) throw InputError("give a pipeline, or the spacing with --h.");
    StripResolution found;
    if (!file.empty()) {
      Log log(&std::cerr);
      Summary unused;
      found = pipeline.place->blame([&] {
        return StripResolution::of(
            build_mesh(pipeline.mesh, {log, unused, /*may_write=*/false, /*overwrite=*/false}));
      });
    }
    if (!h.empty()) found.h = positive("--h", h, "mm");
    if (element.empty()) return found;
    const std::vector<std::string> names{"line", "tri", "quad", "tet", "hex"};
    const auto named = std::find(names.begin(), names.end(), element);
    if (named == names.end())
      throw InputError(fmt::format("there is no element \"{}\". {}", element, suggestion(element, names)));
    found.shape = static_cast<Shape>(1 + (named - names.begin()));
    return found;
  }

  /// The entries that hold everywhere, with the chosen one spread everywhere too.
  TissueEntries tissue_to_tune(const TissueEntries& all) const {
    if (all.empty()) throw InputError("the pipeline has no tissue to tune.");
    if (entry >= count(all))
      throw InputError(
          fmt::format("--entry is {}, but the last entry of the tissue is {}.", entry, count(all) - 1));
    const auto has_own_cells = [](const TissueEntry& item) { return item.where && item.cell; };
    if (entry >= 0 && !all[entry].cell && std::any_of(all.begin(), all.end(), has_own_cells))
      throw InputError("other regions have cell models of their own. Say which this one has with --cell.");
    TissueEntries chosen;
    for (int k = 0; k < count(all); ++k) {
      if (all[k].where && k != entry) continue;
      chosen.emplace_back(all[k]).where.reset();
      chosen.cell_changes.push_back(all.cell_changes[k]);
    }
    if (std::none_of(chosen.begin(), chosen.end(), [](const TissueEntry& item) { return item.cell; }))
      throw InputError(
          "no entry gives the whole tissue a cell model. Choose a region that has one with --entry.");
    // The conductivities may be just what the user does not know yet.
    if (std::none_of(chosen.begin(), chosen.end(), [](const TissueEntry& item) {
          return item.sigma || item.diffusion || item.sigma_i || item.sigma_e;
        })) {
      chosen[0].sigma = std::vector{0.1};
    }
    return chosen;
  }

  std::string tune() const {
    if (velocities.empty() || count(velocities) > 3)
      throw InputError(
          "give --velocity once for each direction: along the fibers, across them, and normal to the sheet.");
    std::vector<double> targets;
    for (const std::string& text : velocities) targets.push_back(positive("--velocity", text, "m/s"));
    Registry registry = Registry::installed();
    const Pipeline pipeline = read(registry);
    if (pipeline.integrator.needs(feature::subdomains))
      throw InputError(
          R"(a strip has no subdomains. Tune for the fine mesh, with --set integrator.type=semi_implicit.)");
    const StripResolution spacing = resolution(pipeline);
    DomainPlan plan = pipeline;
    plan.domain.tissue = tissue_to_tune(pipeline.domain.tissue);
    const TuningStrip strip = pipeline.place->blame([&] { return TuningStrip(plan, spacing); });
    std::cerr << fmt::format("{} by {}, on {} elements with nodes {:.4g} mm apart\n",
                             plan.domain.spatial_operator.type(), plan.integrator.type(),
                             info(spacing.shape).name, spacing.h);
    if (!spacing.is_box && info(spacing.shape).dimension > 1) {
      std::cerr << "note: the strip is regular. An irregular mesh conducts much as it does along the fibers, "
                   "but may be "
                   "faster across them.\n";
    }

    Log log(&std::cerr);
    std::vector<double> diffusion;
    const double slowest = *std::min_element(targets.begin(), targets.end());
    for (int axis = 0; axis < count(targets); ++axis) {
      // Conduction across the strip changes no plane wave, but does limit an explicit step.
      const double across = std::pow(slowest / targets[axis], 2);
      const auto entry_with = [&](double along) {
        TissueEntry trial = conductivities(strip.material(), {along, across * along}, {axis, axis});
        trial.place = plan.domain.tissue.back().place;
        return trial;
      };
      diffusion.push_back(strip.diffusion_for(targets[axis], entry_with, log));
      std::cerr << fmt::format("{:g} m/s needs a diffusion coefficient of {:.4g} mm^2/ms\n", targets[axis],
                               diffusion.back());
    }
    std::vector<std::string> keys;
    if (entry >= 0 && pipeline.domain.tissue[entry].where)
      keys.push_back(R"("where": )" + pipeline.domain.tissue[entry].where->place().json());
    return as_json(conductivities(strip.material(), diffusion, {0, 1, 2}), keys);
  }
};

}  // namespace

Action tune_command(Command& command) {
  const auto given = std::make_shared<TuneArguments>();
  given->declare(command);
  return [given](const std::vector<std::string>& /*arguments*/) {
    return on_first_rank([&] { std::cout << given->tune(); });
  };
}

}  // namespace tawara::cli
