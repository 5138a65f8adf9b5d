#include "tawara/plugin/recipe.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/plugin/registry.hpp"
#include "tawara/support/text.hpp"

namespace tawara {

void AnyRecipe::read(const Input& input, const char* kind) {
  if (input.is_text()) input.wrap_in_object("type");
  const Input type = input["type"];
  if (!input.is_object() || !type.is_given()) {
    input.refuse(fmt::format(R"(expected an object with a "type". Choose from: {}.)",
                             join(input.registry().types(kind))));
  }
  const PluginEntry& entry =
      type.blame([&]() -> const PluginEntry& { return input.registry().find(kind, type.text()); });
  std::unique_ptr<Blueprint> settings = entry.blueprint();
  Parameters parameters;
  settings->declare(parameters);
  parameters.read(input, "type");

  type_ = entry.type;
  place_ = input;
  blueprint_ = std::move(settings);
}

bool AnyRecipe::needs(const std::string& feature) const {
  const std::vector<std::string> needed = traits().needs;
  return std::find(needed.begin(), needed.end(), feature) != needed.end();
}

bool AnyRecipe::offers(const std::string& feature) const {
  const std::vector<std::string> offered = traits().offers;
  return std::find(offered.begin(), offered.end(), feature) != offered.end();
}

}  // namespace tawara
