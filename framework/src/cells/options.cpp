#include "tawara/cells/batch.hpp"

#include "cells/prepacing.hpp"

namespace tawara {
namespace {

std::vector<std::pair<std::string, std::optional<Scheme>>> scheme_words() {
  return {{"forward_euler", Scheme::forward_euler},
          {"rush_larsen", Scheme::rush_larsen},
          {"generalized_rush_larsen", Scheme::generalized_rush_larsen},
          {"rk2", Scheme::rk2},
          {"rk4", Scheme::rk4},
          {"backward_euler", Scheme::backward_euler}};
}

}  // namespace

std::string to_string(Scheme scheme) {
  for (const auto& [word, meaning] : scheme_words()) {
    if (meaning == scheme) return word;
  }
  return {};
}

void Drug::Block::declare(Parameters& parameters) {
  parameters.add("ic50", ic50, "The concentration that blocks half of the current").unit("uM").positive();
  parameters.add("hill", hill, "The Hill coefficient").positive().defaults_to(1);
}

void Drug::declare(Parameters& parameters) {
  parameters.add("concentration", concentration, R"(The free concentration, or {"field": NAME})").unit("uM");
  parameters.add("blocks", blocks, "The currents or conductances that it blocks, by name");
}

void Prepacing::declare(Parameters& parameters) {
  parameters.add("cycle_length", cycle_length, "Time between stimuli; if left out, the cell beats by itself")
      .unit("ms")
      .positive();
  parameters.add("beats", beats, "How many beats; with a tolerance, how many at most").at_least(0);
  parameters
      .add("tolerance", tolerance,
           "Stop when no state changes by more than this share in a beat; 1e-5 unless beats is given")
      .positive();
  parameters.add("amplitude", amplitude, "Of the stimulus; found from the cell's threshold if left out")
      .unit("uA/uF")
      .at_least(0);
  parameters.add("duration", duration, "Of the stimulus").unit("ms").positive().defaults_to(1);
  parameters.add("dt", dt, "Time step; the model's default if left out").unit("ms").positive();
}

void CellChanges::declare(Parameters& keys) {
  keys.add("parameters", parameters, R"(New values of parameters, each a quantity or {"field": NAME})")
      .optional();
  keys.add("scale", scale, R"(Factors on parameters or currents, each a number or {"field": NAME})")
      .optional();
  keys.add("drugs", drugs, "Drugs that block currents").optional();
  keys.add("initial", initial, R"(Initial values of states and of V, each a quantity or {"field": NAME})")
      .optional();
  keys.add("prepace", prepace, "Pace each distinct cell on its own before the run");
}

void cell::BatchOptions::declare(Parameters& parameters) {
  changes.declare(parameters);
  parameters
      .choice("scheme", scheme, scheme_words(), "How the states are stepped; the model's own if left out")
      .optional();
  parameters
      .choice("kernel", kernel, {{"tuned", Kernel::tuned}, {"reference", Kernel::reference}},
              "Tables and SIMD packs, or the plain equations one cell at a time")
      .defaults_to("tuned");
  parameters
      .choice(
          "precision", precision, {{"double", Precision::full}, {"mixed", Precision::mixed}},
          "Mixed finds the rates and keeps the gates in single precision; V and the other states stay double")
      .defaults_to("double");
  parameters.add("table_step", table_step, "Spacing of the voltage table")
      .unit("mV")
      .between(0.001, 1)
      .defaults_to(table_step);
  paced = std::make_shared<PacedCells>();
}

}  // namespace tawara
