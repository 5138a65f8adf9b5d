#include "analysis/membrane.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"

#include "algebra/calculus.hpp"
#include "analysis/boundary.hpp"

namespace tawara::cellml {
namespace {

Balance chosen_balance(const System& system, const Overrides& overrides, Expr rate) {
  if (!overrides.stimulus) {
    const Expr annotated = system.annotated("membrane_stimulus_current");
    return balance_of(
        system, rate,
        annotated && !annotated.is(Op::state) && contains({rate}, annotated) ? annotated : Expr());
  }
  if (*overrides.stimulus == "none") return balance_of(system, rate, {}, false);
  const Expr named = system.find("stimulus", *overrides.stimulus);
  if (named.is(Op::state) || !contains({rate}, named)) {
    throw InputError("stimulus",
                     system.full_name(named) +
                         (named.is(Op::state) ? " is a state" : " has no effect on the voltage's rate"));
  }
  return balance_of(system, rate, named, false);
}

/// The parameters that keep a protocol such as a voltage clamp switched off, with their values. Left free,
/// they would make all that depends on V depend on time too.
std::map<Expr, Expr> protocol_switches(const System& system, const Exprs& roots) {
  std::map<Expr, Expr> switches;
  for (const Expr part : parts_of(roots)) {
    if (!part.is(Op::select) || !part[0].is_constant()) continue;
    const int taken = evaluated(part[0], system.initial) != 0 ? 1 : 2;
    if (!contains({part[3 - taken]}, system.time) || contains({part[taken]}, system.time)) continue;
    for (const Expr leaf : parts_of({part[0]})) {
      if (leaf.is(Op::parameter)) switches[leaf] = leaf.graph().number(system.initial.at(leaf));
    }
  }
  return switches;
}

/// Names the variable in which a rate first fails.
void require_values(const System& system, const Exprs& roots, const Values& values) {
  for (const Expr part : parts_of(roots)) {
    if (part.is(Op::variable)) system.model.refuse(part->index, "has no equation and no value");
  }
  Evaluator evaluator(roots, values);
  const auto fails = [&](Expr part) { return !std::isfinite(evaluator[part]); };
  int culprit = -1;
  for (Exprs parts = roots; std::any_of(parts.begin(), parts.end(), fails);) {
    const Expr part = *std::find_if(parts.begin(), parts.end(), fails);
    if (part.is(Op::named)) culprit = part->index;
    parts = part.is(Op::select) ? Exprs{part[evaluator[part[0]] != 0 ? 1 : 2]} : part->operands;
  }
  if (culprit >= 0) system.model.refuse(culprit, "is not finite at the initial state");
}

/// What can be recorded goes by its own name if no other has it, so that it matches the built-in models.
/// All else is component.variable, which the framework lets users shorten.
void name_quantities(const System& system, Membrane& membrane) {
  std::map<std::string, int> uses{{"v", 1}, {"V", 1}, {"i_ion", 1}, {"phi_e", 1}};
  for (const auto* group : {&membrane.states, &membrane.currents}) {
    for (const auto& quantity : *group) ++uses[system.variable(quantity.value).name];
  }
  for (auto* group : {&membrane.states, &membrane.parameters, &membrane.currents}) {
    std::sort(group->begin(), group->end(),
              [](const auto& a, const auto& b) { return a.value->index < b.value->index; });
    for (auto& [value, name, unit] : *group) {
      const Variable& variable = system.variable(value);
      name = uses[variable.name] == 1 && !value.is(Op::parameter) ? variable.name : system.full_name(value);
      unit = variable.units->text();
    }
  }
}

/// The time in ms over which the file's rates are given.
double time_unit_of(const System& system, const Overrides& overrides) {
  const Units& units = *system.variable(system.time).units;
  if (!overrides.time_scale && !units.is_time() && !units.powers.empty()) {
    system.model.refuse(
        system.time->index,
        fmt::format(R"(is in {}, which is not a time. Give the key "time_scale".)", units.name));
  }
  return overrides.time_scale.value_or(units.is_time() ? 1000 * units.in(standard_units("second")) : 1) *
         evaluated(system.rates.at(system.time), {});
}

/// Feeds the applied stimulus to the first of the file's that has any effect, and returns the ionic current.
/// The scale is that effect, since declared units are not always true.
Expr connect_stimulus(const System& system, const Exprs& stimuli, std::optional<double> given_scale,
                      Expr dv_dt, Boundary& boundary, Membrane& membrane) {
  Graph& graph = dv_dt.graph();
  const Expr applied = graph.leaf(Op::stimulus);
  Expr current = -boundary.applied_to(dv_dt);
  if (given_scale == 0) throw InputError("stimulus_scale", "must not be zero");
  bool connected = false;
  for (const Expr stimulus : stimuli) {
    const Expr scale =
        given_scale ? graph.number(*given_scale) : boundary.applied_to(derivative(dv_dt, stimulus));
    const double value = evaluated(scale, membrane.initial);
    const std::string name = is_variable(stimulus) ? system.full_name(stimulus) : "a term in time";
    if (connected || !std::isnormal(value)) {
      membrane.findings += fmt::format("; {} is switched off", name);
      continue;
    }
    connected = true;
    membrane.findings += fmt::format("; the stimulus replaces {} ({:.6g} uA/uF per unit)", name, value);
    boundary.replace(stimulus, applied / scale);
    if (given_scale) current = applied - boundary.applied_to(dv_dt);
  }
  if (!connected && given_scale)
    throw InputError("stimulus_scale", "the model has no stimulus variable to scale");
  if (!connected) membrane.findings += "; the stimulus is added to its rate";
  return current;
}

}  // namespace

Membrane::Membrane(const Model& model, const Overrides& overrides, Graph& graph)
    : voltage(graph.leaf(Op::voltage)) {
  const System system(model, graph);
  const Voltage found = find_voltage(system, overrides);
  const Expr file_rate = system.rates.at(found.state), applied = graph.leaf(Op::stimulus);
  const Balance balance = chosen_balance(system, overrides, file_rate);
  const double time_unit = time_unit_of(system, overrides);
  const Expr dv_dt = (found.scale / time_unit) * file_rate;

  swing = found.swing;
  findings = "the voltage is " + system.full_name(found.variable);
  initial = system.initial;
  initial[voltage] = found.offset + found.scale * initial.at(found.state);
  initial[applied] = initial[graph.leaf(Op::step)] = 0;
  for (int k = 0; k < count(balance.currents); ++k) initial[graph.leaf(Op::unblocked, k)] = 1;

  Boundary boundary(found, balance);
  Exprs equations{dv_dt};
  for (const auto& [state, rate] : system.rates) {
    if (state == found.state || state == system.time) continue;
    states.push_back({state, {}, {}});
    equations.push_back(rate);
  }
  for (const auto& [parameter, value] : protocol_switches(system, boundary.applied_to(equations))) {
    boundary.replace(parameter, value);
  }
  Exprs outward;
  for (const auto& named : balance.currents) {
    const Expr blocked = boundary.applied_to(outward_current(balance, named.variable, dv_dt));
    outward.push_back(
        substituted({blocked}, {{graph.leaf(Op::unblocked, count(currents)), graph.number(1)}})[0]);
    currents.push_back({named.variable, {}, {}});
  }
  current = connect_stimulus(system, balance.stimuli, overrides.stimulus_scale, dv_dt, boundary, *this);
  // Other equations may read dV/dt, which includes the stimulus.
  boundary.replace(file_rate, (time_unit / found.scale) * (applied - current));

  equations = boundary.applied_to(equations);
  Values beside = initial;  // since the initial voltage may be a 0/0 point
  beside[voltage] += 1e-8 * swing;
  require_values(system, equations, beside);
  outward = unnamed(outward);
  equations.insert(equations.end(), outward.begin(), outward.end());
  for (const Expr part : parts_of(unnamed(equations))) {
    if (part.is(Op::parameter)) parameters.push_back({part, {}, {}});
    if (part != system.time) continue;
    states.push_back({part, {}, {}});
    findings += "; the equations depend on " + system.full_name(part);
  }

  name_quantities(system, *this);
  for (const Quantity& state : states) rates.push_back((1 / time_unit) * system.rates.at(state.value));
  rates = unnamed(boundary.applied_to(rates));
  current = unnamed({current})[0];
  for (int k = 0; k < count(currents); ++k) currents[k].value = outward[k];
}

}  // namespace tawara::cellml
