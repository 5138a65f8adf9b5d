#include "tawara/cells/batch.hpp"

#include <utility>

#include <fmt/core.h>

#include "tawara/cells/split_cells.hpp"
#include "tawara/parallel/comm.hpp"
#include "tawara/support/log.hpp"

#include "cells/definition.hpp"
#include "cells/prepacing.hpp"
#include "cells/trials.hpp"

namespace tawara::cell {
namespace {

using PacedStates = std::map<Definition::FieldValues, std::vector<double>>;

std::vector<const CellChanges*> take_changes(const BatchOptions& options, CellSurroundings* surroundings) {
  std::vector<const CellChanges*> changes;
  if (surroundings != nullptr) changes = std::exchange(surroundings->changes, {});
  changes.insert(changes.begin(), &options.changes);
  return changes;
}

const Prepacing* last_prepacing(const std::vector<const CellChanges*>& changes) {
  const Prepacing* last = nullptr;
  for (const CellChanges* some : changes) last = some->prepace ? &*some->prepace : last;
  return last;
}

/// Paces one cell for each combination of the fields' levels that this rank has.
PacedStates paced_states(const Kinetics& kinetics, const Definition& definition, const Prepacing& pacing,
                         Stepping stepping, PacedCells& known, const IonicModel::Context& context) {
  PacedStates states;
  for (int cell = 0; cell < (definition.is_uniform() ? 1 : context.cell_count); ++cell) {
    states.try_emplace(definition.levels_nearest(cell));
  }
  std::vector<OneCell> distinct;
  for (const auto& entry : states) distinct.push_back(definition.with(entry.first));

  std::vector<PacedCell> paced;
  const auto pace = [&] { paced = prepace(kinetics, distinct, pacing, stepping, known); };
  context.surroundings != nullptr ? context.surroundings->comm.together(pace) : pace();

  double change = 0;
  auto next = paced.begin();
  for (auto& entry : states) {
    change = max(change, next->last_change);
    entry.second = (next++)->u;
  }
  bool all_follow = std::all_of(paced.begin(), paced.end(), std::mem_fn(&PacedCell::follows));
  if (context.surroundings != nullptr) {
    change = context.surroundings->comm.max(change);
    all_follow = context.surroundings->comm.all(all_follow);
  }
  if (context.log != nullptr && !all_follow) {
    context.log->warn(pacing.place->placed(
        "the cell does not fire at each stimulus and recover before the next, so the run may start in the "
        R"(middle of a beat. Try a longer "cycle_length" or a stronger "amplitude".)"));
  }
  if (context.log != nullptr && change > tolerance_of(pacing).value_or(HUGE_VAL)) {
    context.log->warn(pacing.place->placed(
        fmt::format("no steady state after {} beats: a state still changes by {:.2g} of its value in a beat. "
                    "The cell may need more \"beats\", or may alternate at this rate.",
                    most_beats(pacing), change)));
  }
  return states;
}

void describe_as(const OneCell& cell, ModelDescription& description) {
  for (int k = 0; k < count(description.parameters); ++k) description.parameters[k].value = cell.constants[k];
  for (int k = 0; k < count(description.states); ++k) description.states[k].value = cell.u[k];
  description.initial_voltage = cell.u.back();
}

}  // namespace

Batch::Batch(const Equations& equations, ModelDescription description, const Derive& derive,
             const BatchOptions& options, const Context& context)
    : description_(std::move(description)), scheme_(options.scheme.value_or(description_.default_scheme)) {
  if (equations.pack_lanes != lanes) {
    throw InputError("this model was compiled for another processor than the framework. Build it again.");
  }
  const std::vector<const CellChanges*> changes = take_changes(options, context.surroundings);
  const Definition definition(equations.sizes, description_, derive, changes, context.surroundings);

  const std::vector<OneCell> samples = definition.samples();
  kinetics_ = std::make_unique<Kinetics>(equations, options, samples);
  if (kinetics_->lost_a_table() && context.log != nullptr) {
    context.log->note(
        "a cell parameter that comes from a field enters terms that are otherwise tabulated, so those cells "
        "are "
        "several times slower. Regions with one value each would keep the tables.");
  }
  std::vector<OneCell> extremes{samples.front()};
  if (samples.size() > 1) extremes.push_back(samples.back());
  trials_ = std::make_unique<Trials>(*kinetics_, std::move(extremes), description_.default_step);
  trials_->prepare(scheme_);
  if (options.precision == Precision::mixed && device_is_host &&
      (equations.mixed_step == nullptr || !trials_->bears_mixed_precision(scheme_))) {
    throw InputError(
        "precision",
        "single precision cannot hold this model's rates, and its beat would change. Use \"double\".");
  }

  PacedStates paced;
  if (const Prepacing* pacing = last_prepacing(changes)) {
    // Where the default step is too long for the scheme, keep well within what one beat showed to work.
    double dt = pacing->dt.value_or(Batch::stable_step(description_.default_step));
    if (!pacing->dt && dt < description_.default_step) dt /= 2;
    if (context.log != nullptr) context.log->note(pacing->place->placed("pacing before the run."));
    PacedCells unshared;
    paced = paced_states(*kinetics_, definition, *pacing, {scheme_, dt},
                         options.paced ? *options.paced : unshared, context);
  }
  const auto cell_at = [&](int index) {
    OneCell cell = definition.with(definition.values_at(index));
    if (!paced.empty()) cell.u = paced.at(definition.levels_nearest(index));
    return cell;
  };

  int kept = context.cell_count;
  if (equations.fast != nullptr && context.surroundings != nullptr && context.surroundings->take_over) {
    context.surroundings->take_over({*kinetics_, scheme_, samples, kept, definition.is_uniform(), cell_at});
    kept = 0;
    if (options.precision == Precision::mixed && context.log != nullptr)
      context.log->note("this integrator keeps the cells in double precision.");
  }
  if (definition.is_uniform()) {
    const OneCell cell = cell_at(0);
    describe_as(cell, description_);
    cells_ = std::make_unique<Population>(*kinetics_, kept, cell, nullptr, options.precision);
  } else {
    for (int index = 0; index < context.cell_count; ++index)
      initial_voltages_.push_back(cell_at(index).u.back());
    cells_ = std::make_unique<Population>(*kinetics_, kept, samples[0], cell_at, options.precision);
  }
}

Batch::~Batch() = default;

const ModelDescription& Batch::description() const { return description_; }

std::vector<double> Batch::initial_voltages() const { return initial_voltages_; }

void Batch::advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) {
  const Scheme scheme = step.scheme.value_or(scheme_);
  trials_->prepare(scheme);
  cells_->advance({step.dt, step.substeps, scheme, step.substeps_by_cell, step.only}, v, stimulus);
}

double Batch::stable_step(double wanted, std::optional<Scheme> scheme) const {
  return trials_->stable_step(wanted, scheme.value_or(scheme_));
}

CellScales Batch::scales() const { return trials_->striding(scheme_).scales; }

void Batch::stride(const Strides& strides) { cells_->stride(strides, trials_->striding(scheme_)); }

void Batch::read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const {
  cells_->read(variable, cells, v, values);
}

void Batch::set_state(int state, const ConstVector& values) { cells_->set_state(state, values); }

void Batch::write(int state, const Indices& cells, const ConstVector& values) {
  cells_->write(state, cells, values);
}

}  // namespace tawara::cell
