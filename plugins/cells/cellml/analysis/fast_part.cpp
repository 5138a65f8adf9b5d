#include "analysis/fast_part.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

#include "algebra/calculus.hpp"

namespace tawara::cellml {
namespace {

std::string last_word(const std::string& name) { return name.substr(name.rfind('.') + 1); }

int current_named(const Membrane& membrane, const std::string& name) {
  std::vector<std::string> names, matches;
  int found = -1;
  for (const auto& current : membrane.currents) {
    if (current.name == name) return count(names);
    if (last_word(current.name) == name || current.name == last_word(name)) {
      found = count(names);
      matches.push_back(current.name);
    }
    names.push_back(current.name);
  }
  if (matches.size() == 1) return found;
  throw InputError("fast_currents",
                   matches.empty()
                       ? fmt::format("the model has no current \"{}\". {}", name, suggestion(name, names))
                       : fmt::format("write which one is meant: {}.", join(matches)));
}

/// A channel's gates, or the states of its Markov chain. They are all that its current leads to, short of the
/// concentrations that currents change, and of what follows such a concentration without regard to V.
std::set<Expr> channel_states(const Membrane& membrane, const Exprs& roots) {
  std::map<Expr, Exprs> rate_parts;
  std::set<Expr> concentrations, found;
  for (int k = 0; k < count(membrane.states); ++k) {
    const Expr state = membrane.states[k].value;
    for (const Expr part : rate_parts[state] = parts_of({membrane.rates[k]})) {
      if (part.is(Op::unblocked)) concentrations.insert(state);
    }
  }
  const auto is_concentration = [&](Expr part) { return concentrations.count(part) > 0; };
  for (Exprs pending = parts_of(roots); !pending.empty();) {
    const Expr state = pending.back();
    pending.pop_back();
    if (rate_parts.count(state) == 0 || is_concentration(state) || found.count(state) > 0) continue;
    const Exprs& parts = rate_parts.at(state);
    const bool feels_voltage = std::count(parts.begin(), parts.end(), membrane.voltage) > 0;
    if (!feels_voltage && std::any_of(parts.begin(), parts.end(), is_concentration)) continue;
    found.insert(state);
    pending.insert(pending.end(), parts.begin(), parts.end());
  }
  return found;
}

}  // namespace

FastPart::FastPart(const Membrane& membrane, const Layout& layout, const std::vector<std::string>& names) {
  Exprs as_written, roots;
  for (const std::string& name : names) {
    const int current = current_named(membrane, name);
    if (std::count(currents.begin(), currents.end(), current) > 0)
      throw InputError("fast_currents", fmt::format("names \"{}\" twice.", name));
    currents.push_back(current);
    as_written.push_back(membrane.currents[current].value);
    roots.push_back(layout.currents[current]);
  }
  std::set<Expr> fast = channel_states(membrane, as_written), slow;
  for (int k = 0; k < count(layout.order); ++k) {
    const Expr state = membrane.states[layout.order[k]].value;
    if (fast.count(state) == 0) {
      slow.insert(state);
      continue;
    }
    states.push_back(k);
    if (k < layout.gate_count) continue;
    for (const Expr root : layout.updates[layout.order[k]].given()) roots.push_back(root);
  }

  const auto is_input = [](Expr part) { return part.is_constant() || part.is(Op::tabulated); };
  for (const Expr part : parts_of(roots, is_input)) {
    const auto is_slow = [&](Expr operand) { return operand.is_constant() || slow.count(operand) > 0; };
    if (!is_input(part) && !part->operands.empty() &&
        std::all_of(part->operands.begin(), part->operands.end(), is_slow))
      slow.insert(part);
  }
  // A condition cannot be interpolated, so its operands are.
  const auto is_factor = [&](Expr part) { return slow.count(part) > 0 && !part.is_condition(); };
  for (const Expr part : parts_of(roots, [&](Expr x) { return is_input(x) || is_factor(x); })) {
    if (is_factor(part)) factors.push_back(part);
    const auto term = std::find(layout.terms.begin(), layout.terms.end(), part);
    if (term != layout.terms.end()) terms.push_back(static_cast<int>(term - layout.terms.begin()));
  }
}

}  // namespace tawara::cellml
