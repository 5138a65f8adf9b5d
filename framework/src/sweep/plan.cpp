#include "sweep/plan.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "tawara/plugin/registry.hpp"
#include "tawara/run/pipeline.hpp"
#include "tawara/support/text.hpp"

#include "input/compose.hpp"
#include "input/document.hpp"
#include "sweep/figures.hpp"

namespace tawara::sweep {
namespace {

std::string sorted_text(const Json& value) {
  if (value.is_number()) return fmt::format("{}", value.get<double>());
  if (!value.is_structured()) return value.dump();
  std::vector<std::string> items;
  for (const auto& item : value.items())
    items.push_back(Json(item.key()).dump() + ":" + sorted_text(item.value()));
  std::sort(items.begin(), items.end());
  return "{" + join(items) + "}";
}

std::vector<Setting> settings_in(const std::vector<std::string>& texts, const char* option) {
  std::vector<Setting> settings;
  for (const std::string& text : texts) settings.push_back(Setting::from(text, option));
  return settings;
}

class Composer {
 public:
  explicit Composer(const Sweep& sweep) : file_(sweep.pipeline), fixed_(settings_in(sweep.fixed, "--set")) {}

  /// With the defaults, unless it is whole only with what the cases add.
  Input base() {
    Input input = Input::from_file(file_, registry_);
    const Row filled = row_of({}, {});
    return filled.refusal.empty() ? Input::from_text(filled.pipeline, registry_) : input;
  }

  /// The last settings replace whatever the others put at or within their keys.
  Row row_of(Case given, const std::vector<Setting>& last) {
    std::vector<Setting> settings = fixed_;
    settings.insert(settings.end(), given.settings.begin(), given.settings.end());
    for (const Setting& setting : last) {
      for (std::vector<Setting>* list : {&settings, &given.settings}) {
        const auto is_replaced = [&](const Setting& other) { return covers(setting.key, other.key); };
        list->erase(std::remove_if(list->begin(), list->end(), is_replaced), list->end());
      }
    }
    settings.insert(settings.end(), last.begin(), last.end());
    given.settings.insert(given.settings.end(), last.begin(), last.end());
    Row row{std::move(given), {}, {}, {}};
    try {
      const Input input = Input::from_file(file_, registry_);
      for (const Setting& setting : outer_first(settings)) input.set(setting.key + "=" + setting.value);
      read_pipeline(input);
      row.pipeline = input.json(2) + "\n";
    } catch (const InputError& error) {
      row.refusal = error.what();
    }
    return row;
  }

 private:
  Registry registry_ = Registry::installed();
  std::filesystem::path file_;
  std::vector<Setting> fixed_;
};

/// By its number if it has no name, or shares it.
void name_each(std::vector<Case>& cases) {
  std::map<std::string, int> uses;
  for (const Case& one : cases) ++uses[one.name];
  for (int index = 0; index < count(cases); ++index) {
    std::string& name = cases[index].name;
    if (name.empty() || uses[name] > 1)
      name = fmt::format("{}{}{}", name, name.empty() ? "" : " ", index + 1);
  }
}

/// A warning if the table will show a value that some run did not have.
std::optional<std::string> overridden_value(const std::vector<Case>& cases,
                                            const std::vector<Setting>& fixed) {
  for (const Setting& common : fixed) {
    const std::vector<std::string> steps = path_steps(common.key);
    for (const Case& one : cases) {
      for (const Setting& varied : one.settings) {
        if (!covers(varied.key, common.key) || covers(common.key, varied.key)) continue;
        JsonPointer within;
        for (std::size_t k = path_steps(varied.key).size(); k < steps.size(); ++k) within /= steps[k];
        const Json value = Json::parse(varied.value, nullptr, false);
        if (!value.contains(within) || value[within] == common.value ||
            value[within] == Json::parse(common.value, nullptr, false))
          continue;
        return fmt::format(
            "--set {} replaces what run {} gives within {}, though the table shows the latter.", common.key,
            one.name, varied.key);
      }
    }
  }
  return std::nullopt;
}

void add_references(std::vector<Row>& rows, const std::vector<Setting>& changes, Composer& composer) {
  std::map<std::string, int> known;
  const int cases = count(rows);
  for (int index = 0; index < cases; ++index) {
    if (rows[index].refusal.empty()) known.emplace(identity_of(rows[index].pipeline), index);
  }
  for (int index = 0; index < cases; ++index) {
    if (!rows[index].refusal.empty()) continue;
    Row reference = composer.row_of(rows[index], changes);
    if (!reference.refusal.empty())
      throw InputError(
          fmt::format("the reference of run {} is refused: {}", rows[index].name, reference.refusal));
    const auto [found, is_new] = known.emplace(identity_of(reference.pipeline), count(rows));
    rows[index].reference = reference.reference = found->second;
    reference.name = fmt::format("reference {}", count(rows) - cases + 1);
    if (is_new) rows.push_back(std::move(reference));
  }
}

}  // namespace

std::string identity_of(const std::string& pipeline) {
  Json json = Json::parse(pipeline, nullptr, false);
  if (!json.is_object()) return {};
  json.erase("description");
  return sorted_text(json);
}

Plan::Plan(const Sweep& sweep) {
  if (sweep.varied.empty() && sweep.list.empty())
    throw InputError("say what to sweep: --vary KEY=VALUE,VALUE,... or --list FILE.");
  Composer composer(sweep);
  const Input base = composer.base();
  List list = sweep.list.empty() ? List{std::vector<Case>(1), {}} : read_list(sweep.list, base);
  for (const std::string& warning : list.warnings)
    warnings.push_back(fmt::format("{}: {}", sweep.list.string(), warning));
  std::vector<Case> cases = crossed(std::move(list.cases), sweep.varied);
  name_each(cases);
  if (const auto warning = overridden_value(cases, settings_in(sweep.fixed, "--set")))
    warnings.push_back(*warning);
  for (Case& one : cases) rows.push_back(composer.row_of(std::move(one), {}));
  if (std::none_of(rows.begin(), rows.end(), [](const Row& row) { return row.refusal.empty(); }))
    throw InputError(fmt::format("every run is refused. The first: {}", rows[0].refusal));
  if (sweep.reference.empty()) return;

  const std::string& wanted = sweep.reference[0];
  const auto named =
      std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return row.name == wanted; });
  const bool is_folder = Figures(wanted).status == "finished";
  if (sweep.reference.size() > 1 ||
      (named == rows.end() && !is_folder && wanted.find('=') != std::string::npos)) {
    add_references(rows, settings_in(sweep.reference, "--reference"), composer);
  } else if (named != rows.end()) {
    if (!named->refusal.empty())
      throw InputError(fmt::format("the reference is refused: {}", named->refusal));
    for (Row& row : rows) row.reference = static_cast<int>(named - rows.begin());
  } else if (is_folder) {
    reference = wanted;
  } else {
    throw InputError(fmt::format(
        R"(--reference {}: give one of the runs, "{}" to "{}"; the folder of a finished run; or KEY=VALUE.)",
        wanted, rows.front().name, rows.back().name));
  }
}

}  // namespace tawara::sweep
