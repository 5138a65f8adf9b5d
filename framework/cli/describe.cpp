#include <utility>

#include <fmt/core.h>

#include "tawara/cells/ionic_model.hpp"
#include "tawara/support/text.hpp"
#include "tawara/tissue/tissue.hpp"

#include "catalog.hpp"
#include "cell_request.hpp"
#include "commands.hpp"
#include "outcome.hpp"

namespace tawara::cli {
namespace {

std::string form_text(const Form& form) {
  using Sort = Form::Sort;
  const std::string item = form.item.empty() ? "any value" : form_text(form.item[0]);
  switch (form.sort) {
    case Sort::quantity:
      return "number";
    case Sort::integer:
      return "whole number";
    case Sort::flag:
      return "true | false";
    case Sort::text:
      return "text";
    case Sort::file:
      return "file";
    case Sort::choice:
      return join(form.choices, " | ");
    case Sort::list:
      return "[" + item + ", ...]";
    case Sort::map:
      return "{name: " + item + ", ...}";
    case Sort::group:
      return "{...}";
    case Sort::plugin:
      return form.plugin_kind;
    case Sort::any:
      break;
  }
  return "name or number";
}

void print_keys(const std::vector<Declaration>& keys, int indent) {
  for (const Declaration& key : keys) {
    std::vector<std::string> facts{form_text(key.form)};
    for (const std::string& fact : {key.unit, key.range_text()}) {
      if (!fact.empty()) facts.push_back(fact);
    }
    facts.push_back(key.required               ? "required"
                    : key.default_json.empty() ? "optional"
                                               : "default " + key.default_json);
    fmt::print("{:{}}{} ({})\n{:{}}{}\n", "", indent, key.name, join(facts, "; "), "", indent + 4, key.help);
    print_keys((key.form.item.empty() ? key.form : key.form.item[0]).members, indent + 4);
  }
}

void print_cell(const ModelDescription& model) {
  fmt::print("  V starts at {:g} mV. The default step is {:g} ms.\n", model.initial_voltage,
             model.default_step);
  for (const auto& [title, variables] :
       {std::pair("states", &model.states), std::pair("parameters", &model.parameters)}) {
    fmt::print("  {}:\n", title);
    for (const CellVariable& variable : *variables)
      fmt::print("    {:<16} {:g} {}\n", variable.name, variable.value, variable.unit);
  }
  const std::vector<std::string> names = model.recordable();
  fmt::print("  currents (uA/uF): {}\n", join({names.begin() + count(model.states), names.end()}));
}

void print_plugin(const PluginEntry& entry, Registry& registry) {
  fmt::print("{} \"{}\": {}\n", entry.kind, entry.type, entry.help);
  const std::vector<Declaration> keys = declarations_of(entry);
  print_keys(keys, 2);
  const Traits traits = entry.blueprint()->traits();
  if (!traits.needs.empty()) fmt::print("  needs: {}\n", join(traits.needs));
  if (!traits.offers.empty()) fmt::print("  offers: {}\n", join(traits.offers));

  const bool has_all_defaults =
      std::none_of(keys.begin(), keys.end(), [](const Declaration& key) { return key.required; });
  if (entry.kind == IonicModel::kind && has_all_defaults) {
    const Recipe<IonicModel> recipe(Input::from_text('"' + entry.type + '"', registry));
    print_cell(recipe.make({0, Material::default_cm})->description());
  }
}

void describe(const std::string& typed) {
  const std::string wanted = lowercase(typed);
  if (wanted == "pipeline") return print_keys(pipeline_declarations(), 0);
  Registry registry = Registry::installed();
  if (typed.find('.') != std::string::npos && std::filesystem::is_regular_file(typed)) {
    return print_cell(
        Recipe<IonicModel>(cell_input(typed, registry)).make({0, Material::default_cm})->description());
  }
  std::vector<std::string> known{"pipeline"};
  bool found = false;
  for (const std::string& kind : registry.kinds()) {
    for (const std::string& type : registry.types(kind)) {
      known.push_back(type);
      if (wanted != type && wanted != fmt::format("{}.{}", kind, type)) continue;
      if (std::exchange(found, true)) fmt::print("\n");
      print_plugin(registry.find(kind, type), registry);
    }
  }
  if (!found)
    throw InputError(fmt::format("no plugin has the type \"{}\". {}", wanted, suggestion(wanted, known)));
}

}  // namespace

Action describe_command(Command& command) {
  const auto wanted = std::make_shared<std::string>();
  command.option("type", *wanted,
                 "A plugin's type or KIND.TYPE, a cell model's file, or \"pipeline\" for the top-level keys",
                 true);
  return [wanted](const std::vector<std::string>& /*arguments*/) {
    return on_first_rank([&] { describe(*wanted); });
  };
}

}  // namespace tawara::cli
