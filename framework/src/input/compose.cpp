#include "input/compose.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

namespace fs = std::filesystem;

class Includer {
 public:
  explicit Includer(fs::path configs) : configs_(std::move(configs)) {}

  void expand(Document& document, const JsonPointer& at) {
    Json& value = document.root.at(at);
    if (!value.is_structured()) return;
    for (const auto& member : value.items()) {
      if (member.value().is_structured()) expand(document, at / member.key());
    }
    if (!value.is_object() || !value.contains("include")) return;

    const Json names = value["include"].is_array() ? value["include"] : Json::array({value["include"]});
    value.erase("include");
    // Later fragments override earlier ones, so they are merged first.
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
      document.merge_beneath(at, fragment(*name, document, at / "include"), JsonPointer());
    }
    document.origins.erase((at / "include").to_string());
  }

 private:
  static constexpr std::size_t chain_limit = 16;
  static constexpr int total_limit = 1000;

  Document fragment(const Json& name, const Document& parent, const JsonPointer& at) {
    const auto refusal = [&](const std::string& why) { return InputError::placed(parent.placed(at, why)); };
    if (!name.is_string()) throw refusal("expected the name of a fragment, or a list of names.");
    const auto wanted = name.get<std::string>();
    const fs::path file = find(wanted, parent.origin(at).file.parent_path());
    if (file.empty()) {
      throw refusal(fmt::format("no file or fragment \"{}\". {}", wanted, suggestion(wanted, shipped())));
    }
    if (std::find(chain_.begin(), chain_.end(), file) != chain_.end()) {
      throw refusal(fmt::format("{} includes itself.", file.string()));
    }
    if (chain_.size() == chain_limit || ++total_ > total_limit) {
      throw refusal(
          fmt::format("too many includes: the limits are {} deep and {} in all.", chain_limit, total_limit));
    }
    Document included = load_document(file);
    bytes_ += fs::file_size(file);
    if (bytes_ > Document::size_limit)
      throw refusal(fmt::format("the included files have more than {} bytes in all.", Document::size_limit));
    if (!included.root.is_object()) throw refusal(fmt::format("{} is not a JSON object.", file.string()));
    chain_.push_back(file);
    expand(included, JsonPointer());
    chain_.pop_back();
    return included;
  }

  fs::path find(const std::string& name, const fs::path& beside) const {
    for (const fs::path& folder : {beside, configs_}) {
      for (const char* extension : {"", ".json"}) {
        std::error_code unreadable;
        const fs::path file = folder / (name + extension);
        if (fs::is_regular_file(file, unreadable)) return fs::canonical(file);
      }
    }
    return {};
  }

  std::vector<std::string> shipped() const {
    std::vector<std::string> names;
    std::error_code missing;
    for (const auto& entry : fs::recursive_directory_iterator(configs_, missing)) {
      if (entry.path().extension() != ".json") continue;
      names.push_back(entry.path().lexically_relative(configs_).replace_extension().string());
    }
    std::sort(names.begin(), names.end());
    return names;
  }

  fs::path configs_;
  std::vector<fs::path> chain_;
  int total_ = 0;
  std::uintmax_t bytes_ = 0;
};

/// JSON if it looks like JSON, and otherwise the text itself, so that the shell needs no extra quotes.
Document assigned_value(const std::string& text) {
  const bool is_json = text.find_first_of("{[\"") == 0 || Json::accept(text);
  return parse_document(is_json ? text : Json(text).dump(-1, ' ', false, Json::error_handler_t::replace), {});
}

}  // namespace

std::vector<std::string> path_steps(std::string_view path) {
  std::vector<std::string> steps;
  while (!path.empty()) {
    const std::size_t end = std::min(path.find_first_of(".[]"), path.size());
    if (end > 0) steps.emplace_back(path.substr(0, end));
    path.remove_prefix(std::min(end + 1, path.size()));
  }
  return steps;
}

void expand_includes(Document& document, const JsonPointer& at, const fs::path& configs) {
  Includer(configs).expand(document, at);
}

JsonPointer assign(Document& document, std::string_view assignment) {
  const auto refusal = [&](const std::string& why) {
    return InputError::placed(fmt::format("--set {}: {}", assignment, why));
  };
  const std::size_t equals = assignment.find('=');
  const std::vector<std::string> steps = path_steps(trimmed(assignment.substr(0, equals)));
  if (equals == std::string_view::npos || steps.empty() || steps.size() > Document::depth_limit) {
    throw refusal("write it as KEY=VALUE, like integrator.dt=0.01 or mesh[0].h=0.2.");
  }

  JsonPointer at;
  for (const std::string& step : steps) {
    Json& parent = document.root[at];
    if (parent.is_null()) {
      parent = step == "0" ? Json::array() : Json::object();
      document.origins[at.to_string()] = {};
    }
    // Undoes the shorthands: an item for a list of one, and a name for a plugin with no settings.
    if (!parent.is_array() && (step == "0" || step == "1") && !parent.contains(step) &&
        assignment.find("[" + step + "]") < equals) {
      document.wrap_in_list(at);
    } else if (parent.is_string()) {
      parent = Json::object({{"type", parent}});
    }
    if (parent.is_array()) {
      std::size_t index = 0;
      const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), index);
      if (error != std::errc() || end != step.data() + step.size() || index > parent.size()) {
        throw refusal(fmt::format("{} is a list of {}, so \"{}\" must be an index from 0 to {}.",
                                  document.name_of(at), parent.size(), step, parent.size()));
      }
      at /= index;
    } else if (parent.is_object()) {
      at /= step;
    } else {
      throw refusal(fmt::format("{} is a single value and has no \"{}\".", document.name_of(at), step));
    }
  }
  document.graft(at, assigned_value(std::string(trimmed(assignment.substr(equals + 1)))), JsonPointer());
  document.origins[at.to_string()] = {};
  return at;
}

}  // namespace tawara
