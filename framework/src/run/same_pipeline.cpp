#include "run/same_pipeline.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/core.h>

#include "input/document.hpp"

namespace tawara {
namespace {

/// A later release may have more keys, whose defaults the stored pipeline then has too.
Json with_todays_defaults(const std::string& stored, Registry& registry) {
  try {
    const Input input = Input::from_text(stored, registry);
    static_cast<void>(read_pipeline(input));
    return Json::parse(input.json());
  } catch (const InputError&) {
    return Json::parse(stored, nullptr, false);
  }
}

/// A file may have been moved or copied, but not be another of the same name.
bool is_same_file(const std::filesystem::path& stored, const std::filesystem::path& ours) {
  if (stored.filename() != ours.filename()) return false;
  std::ifstream first(stored, std::ios::binary), second(ours, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return !first || !second || std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

bool is_checkpoint_observer(const Json& entry) {
  return entry.contains("type") && entry["type"] == "checkpoint";
}

/// They have no state, and at the end of the list they move no observer that has.
void drop_last_checkpoint_observers(Json& pipeline) {
  if (!pipeline.contains("observers") || !pipeline["observers"].is_array()) return;
  Json& observers = pipeline["observers"];
  while (!observers.empty() && is_checkpoint_observer(observers.back()))
    observers.erase(observers.size() - 1);
}

/// States and columns of results are saved by their place among such names.
std::optional<std::string> difference_in_order(const Json& stored, const Json& ours,
                                               const std::string& name) {
  if (!stored.is_object() || !ours.is_object()) return std::nullopt;
  for (auto member = ours.begin(); member != ours.end(); ++member) {
    const auto twin = stored.find(member.key());
    if (twin == stored.end() || std::distance(stored.begin(), twin) == std::distance(ours.begin(), member))
      continue;
    return fmt::format(R"("{}" has another place among the {} there, and their order matters)", member.key(),
                       name);
  }
  return std::nullopt;
}

bool is_same_value(const Json& a, const Json& b) {
  if (a.is_number() && b.is_number()) {
    // A step that follows from the mesh may differ in its last digits on another machine.
    constexpr double rounding = 1e-9;
    return std::abs(a.get<double>() - b.get<double>()) <= rounding * std::abs(a.get<double>());
  }
  if (a == b || !a.is_string() || !b.is_string()) return a == b;
  const std::filesystem::path first = a.get<std::string>(), second = b.get<std::string>();
  return first.is_absolute() && second.is_absolute() && is_same_file(first, second);
}

std::string value_text(const Json& whole, const JsonPointer& at) {
  if (!whole.contains(at)) return "left out";
  const Json& value = whole.at(at);
  if (value.is_array()) return fmt::format("a list of {}", value.size());
  return value.is_object() ? "given" : value.dump();
}

class Comparison {
 public:
  Comparison(Json stored, const PipelineText& ours)
      : stored_(std::move(stored)), as_read_(Json::parse(ours.as_read)) {
    ours_.root = Json::parse(ours.as_set_up);
    drop_last_checkpoint_observers(stored_);
    drop_last_checkpoint_observers(ours_.root);
  }

  std::optional<std::string> first_difference(const JsonPointer& at) const {
    for (const char* key : {"/version", "/$schema", "/description", "/duration", "/partitioner"}) {
      if (at.to_string() == key) return std::nullopt;
    }
    if (!stored_.contains(at)) return as_read_.contains(at) ? in_words(at) : std::nullopt;
    if (!ours_.root.contains(at)) return in_words(at);
    const Json &theirs = stored_.at(at), &ours = ours_.root.at(at);
    if (is_checkpoint_observer(theirs) && is_checkpoint_observer(ours)) return std::nullopt;
    if (!ours.is_structured()) return is_same_value(theirs, ours) ? std::nullopt : in_words(at);
    if (ours.type() != theirs.type() || (ours.is_array() && ours.size() != theirs.size()))
      return in_words(at);
    for (const Json* side : {&ours, &theirs}) {
      for (const auto& member : side->items()) {
        if (side == &theirs && (ours.is_array() || ours.contains(member.key()))) continue;
        if (auto found = first_difference(at / member.key())) return found;
      }
    }
    for (const char* name : {"domains", "points", "electrodes", "leads"}) {
      if (!at.empty() && at.back() == name) return difference_in_order(theirs, ours, name);
    }
    return std::nullopt;
  }

 private:
  std::optional<std::string> in_words(const JsonPointer& at) const {
    return fmt::format("{} is {} there and {} here", at.empty() ? "the whole" : ours_.name_of(at),
                       value_text(stored_, at), value_text(ours_.root, at));
  }

  Json stored_;
  Json as_read_;
  Document ours_;
};

}  // namespace

std::optional<std::string> first_difference(const std::string& stored, const PipelineText& ours,
                                            Registry& registry) {
  return Comparison(with_todays_defaults(stored, registry), ours).first_difference(JsonPointer());
}

std::optional<std::string> difference_in_order_of_domains(const std::string& stored,
                                                          const PipelineText& ours) {
  const Json theirs = Json::parse(stored, nullptr, false);
  if (!theirs.contains("domains")) return std::nullopt;
  return difference_in_order(theirs["domains"], Json::parse(ours.as_set_up)["domains"], "domains");
}

}  // namespace tawara
