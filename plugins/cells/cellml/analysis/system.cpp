#include "analysis/system.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

#include "algebra/calculus.hpp"
#include "analysis/definitions.hpp"

namespace tawara::cellml {
namespace {

constexpr int most_states = 1000;

/// Replaces references to variables and rates by what defines them.
class Resolver {
 public:
  Resolver(const Model& model, std::vector<Definition> definitions)
      : model_(model), definitions_(std::move(definitions)) {}

  const Definition& of(int variable) const { return definitions_[model_.variables()[variable].set]; }

  Expr resolved(Expr expression) {
    // The references under way, with what each still needs.
    std::vector<std::pair<Expr, Exprs>> path{{Expr(), references_in(expression)}};
    while (path.size() > 1 || !path[0].second.empty()) {
      auto& [reference, needs] = path.back();
      if (needs.empty()) {
        done_[reference] = value_of(reference);
        path.pop_back();
        continue;
      }
      const Expr next = needs.back();
      needs.pop_back();
      if (done_.count(next) > 0) continue;
      if (!begun_.insert(next).second) refuse_loop(path, next);
      path.emplace_back(next, references_in(source_of(next)));
    }
    return substituted({expression}, done_)[0];
  }

 private:
  static Exprs references_in(Expr expression) {
    Exprs references;
    for (const Expr part : parts_of(expression ? Exprs{expression} : Exprs())) {
      if (is_reference(part)) references.push_back(part);
    }
    return references;
  }

  /// Null for a state, a parameter, or a variable with no value.
  Expr source_of(Expr reference) const {
    const int variable = reference->index;
    const Definition& definition = of(variable);
    const bool is_rate = reference.is(Op::rate);
    if (variable != definition.owner) {
      return converted(model_, reference.graph().leaf(reference->op, definition.owner), definition.owner,
                       variable, is_rate);
    }
    if (is_rate && !definition.rate) model_.refuse(variable, "has a derivative that no equation defines");
    if (definition.rate) return is_rate ? definition.rate : Expr();
    const Expr given = definition.value ? definition.value : definition.initial;
    return given && !given.is(Op::number) ? given : Expr();
  }

  Expr value_of(Expr reference) const {
    Graph& graph = reference.graph();
    const int variable = reference->index;
    const Definition& definition = of(variable);
    if (const Expr source = source_of(reference)) {
      const Expr value = substituted({source}, done_)[0];
      return variable == definition.owner ? graph.apply(Op::named, {value}, variable) : value;
    }
    if (definition.rate) return graph.leaf(Op::state, variable);
    return definition.value || definition.initial ? graph.leaf(Op::parameter, variable) : reference;
  }

  [[noreturn]] void refuse_loop(const std::vector<std::pair<Expr, Exprs>>& path, Expr start) const {
    std::vector<std::string> names;
    auto link =
        std::find_if(path.begin(), path.end(), [&](const auto& entry) { return entry.first == start; });
    for (; link != path.end(); ++link) {
      const int variable = link->first->index;
      if (variable == of(variable).owner) names.push_back(model_.full_name(variable));
    }
    model_.refuse(of(start->index).owner,
                  fmt::format("is in an algebraic loop, which is not supported: {} needs {}",
                              join(names, " needs "), names[0]));
  }

  const Model& model_;
  std::vector<Definition> definitions_;
  std::map<Expr, Expr> done_;
  std::set<Expr> begun_;
};

/// One state's initial value may be given by another's.
void evaluate_initial_states(const Model& model, std::map<Expr, Expr> pending, Values& values) {
  while (!pending.empty()) {
    const std::size_t before = pending.size();
    for (auto entry = pending.begin(); entry != pending.end();) {
      const double value = evaluated(entry->second, values);
      if (std::isfinite(value)) values[entry->first] = value;
      entry = std::isfinite(value) ? pending.erase(entry) : std::next(entry);
    }
    if (pending.size() == before)
      model.refuse(pending.begin()->first->index, "has an initial value that cannot be computed");
  }
}

}  // namespace

System::System(const Model& source, Graph& graph) : model(source), values(source.variables().size()) {
  const Equations equations = read_equations(model, graph);
  std::vector<Definition> definitions = definitions_of(model, equations, graph);
  Definition& clock = definitions[model.variables()[equations.time].set];
  if (clock.rate) model.refuse(clock.owner, "has a derivative, but others are taken by it");
  const double per_time = model.variables()[clock.owner].units->in(*model.variables()[equations.time].units);
  clock.rate = graph.number(1 / per_time);
  if (!clock.initial) clock.initial = graph.number(0);
  time = graph.leaf(Op::state, clock.owner);

  Resolver resolver(model, std::move(definitions));
  std::map<Expr, Expr> starts;
  for (int variable = 0; variable < count(values); ++variable) {
    const Definition& definition = resolver.of(variable);
    owners.push_back(definition.owner);
    if (variable != definition.owner) continue;
    const Expr value = values[variable] = resolver.resolved(graph.leaf(Op::variable, variable));
    if (value.is(Op::parameter))
      initial[value] = (definition.value ? definition.value : definition.initial)->value;
    if (!value.is(Op::state)) continue;
    if (!definition.initial) model.refuse(variable, "is a state with no initial value");
    starts[value] = resolver.resolved(definition.initial);
    rates[value] = resolver.resolved(graph.leaf(Op::rate, variable));
  }
  if (count(rates) > most_states) model.refuse(fmt::format("the model has more than {} states", most_states));
  evaluate_initial_states(model, starts, initial);
}

Expr System::find(const std::string& key, const std::string& name) const {
  std::set<int> found;
  std::vector<std::string> names;
  for (int variable = 0; variable < count(owners); ++variable) {
    if (model.full_name(variable) == name || model.variables()[variable].name == name)
      found.insert(owners[variable]);
  }
  if (found.size() == 1) return values[*found.begin()];
  for (const int owner : found) names.push_back(model.full_name(owner));
  throw InputError(
      key, found.empty() ? fmt::format(R"(the model has no variable "{}". Write component.variable.)", name)
                         : fmt::format(R"("{}" could be any of {})", name, join(names)));
}

Expr System::annotated(const std::string& term) const {
  for (int variable = 0; variable < count(owners); ++variable) {
    if (model.is_annotated(variable, term)) return values[owners[variable]];
  }
  return {};
}

}  // namespace tawara::cellml
