#pragma once

#include <memory>
#include <optional>
#include <string>

#include "tawara/input/codecs.hpp"
#include "tawara/plugin/blueprint.hpp"

namespace tawara {

/// A plugin named in the pipeline, with its checked settings; of any kind.
class AnyRecipe {
 public:
  const std::string& type() const { return type_; }
  const Input& place() const { return place_.value(); }
  Traits traits() const { return blueprint_->traits(); }
  bool needs(const std::string& feature) const;
  bool offers(const std::string& feature) const;

 protected:
  /// Reads `{"type": ..., ...}`, or a bare type name, loading the plugin if need be.
  void read(const Input& input, const char* kind);
  const Blueprint& blueprint() const { return *blueprint_; }

 private:
  std::string type_;
  std::optional<Input> place_;
  std::shared_ptr<const Blueprint> blueprint_;
};

/// Makes any number of instances of a plugin. Declare one as a parameter to let the user choose it.
template <class Interface>
class Recipe : public AnyRecipe {
 public:
  Recipe() = default;
  explicit Recipe(const Input& input) { read(input, Interface::kind); }

  std::unique_ptr<Interface> make(const typename Interface::Context& context) const {
    return place().blame(
        [&] { return static_cast<const BlueprintOf<Interface>&>(blueprint()).make(context); });
  }
};

template <class Interface>
struct Codec<Recipe<Interface>> : PlainCodec<Form::Sort::plugin> {
  static Form form() {
    Form plugin(Form::Sort::plugin);
    plugin.plugin_kind = Interface::kind;
    return plugin;
  }

  static void read(const Input& input, const Declaration& /*rules*/, Recipe<Interface>& recipe) {
    recipe = Recipe<Interface>(input);
  }
};

/// A plugin whose default is known only at set-up, such as the solver that suits an operator.
template <class Interface>
class LateRecipe {
 public:
  /// The user's choice; without a type of its own, merged over the named fragment of configs/.
  Recipe<Interface> or_fragment(const std::string& fragment) const {
    place_.value().fill(R"({"include": ")" + fragment + R"("})");
    return Recipe<Interface>(place_.value());
  }

 private:
  friend struct Codec<LateRecipe>;
  std::optional<Input> place_;
};

template <class Interface>
struct Codec<LateRecipe<Interface>> : Codec<Recipe<Interface>> {
  static constexpr bool reads_absence = true;

  static void read(const Input& input, const Declaration& /*rules*/, LateRecipe<Interface>& recipe) {
    recipe.place_ = input;
    const bool awaits_default =
        input.is_object() ? !input["type"].is_given() : !input.is_given() || input.is_null();
    if (!awaits_default) static_cast<void>(Recipe<Interface>(input));
  }
};

}  // namespace tawara
