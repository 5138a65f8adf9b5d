#include "tawara/single_cell/single_cell.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/support/text.hpp"
#include "tawara/tissue/pulse_train.hpp"
#include "tawara/tissue/tissue.hpp"

namespace tawara {
namespace {

/// Ca_i, Cai or cai, with or without a component's name before it.
bool is_cytosolic_calcium(const CellVariable& state) {
  const std::string name = lowercase(state.name.substr(state.name.rfind('.') + 1));
  return name == "ca_i" || name == "cai";
}

int index_of(const ModelDescription& model, const std::string& name, const char* key) {
  const std::vector<std::string> names = model.recordable();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InputError(key, fmt::format("the model has no \"{}\". {}", name, suggestion(name, names)));
  return static_cast<int>(found - names.begin());
}

CellVariable variable_at(const ModelDescription& model, int index) {
  return index < count(model.states) ? model.states[index] : CellVariable{model.recordable()[index], "uA/uF"};
}

double only_value(const Vector& vector) {
  // A copy would cost more than the step.
  if constexpr (device_is_host) return *vector.data();
  return to_host(vector)[0];
}

double usable_step(const IonicModel& model, std::optional<double> dt) {
  if (!dt) return trial_step(model);
  if (const double stable = model.stable_step(*dt); stable < *dt)
    throw InputError("dt",
                     fmt::format("{:g} ms is too long: the cell is stable up to {:.3g} ms.", *dt, stable));
  return *dt;
}

std::optional<Excitability> excitability_alone(const Recipe<IonicModel>& recipe) {
  const std::unique_ptr<IonicModel> cells = recipe.make({kicked_cells, Material::default_cm});
  const Vector v =
      to_device("tawara::kicked cells", std::vector(kicked_cells, cells->description().initial_voltage));
  const double dt = trial_step(*cells);
  return excitability_of(v, dt, [&] { cells->advance({dt, 1, {}}, v, {}); });
}

}  // namespace

SingleCell::SingleCell(const Recipe<IonicModel>& recipe, const Options& options, Log& log)
    : options_(options),
      model_(recipe.make({1, Material::default_cm, &log})),
      excitability_(excitability_alone(recipe)),
      dt_(usable_step(*model_, options.dt)),
      v_(to_device("tawara::one v", std::vector{model_->description().initial_voltage})),
      stimulus_("tawara::one stimulus", 1),
      reading_("tawara::one reading", 1),
      only_cell_(to_device("tawara::one cell", std::vector{0})),
      voltage_(model_->description().initial_voltage),
      meter_(HUGE_VAL, {}) {
  const ModelDescription& model = model_->description();
  const auto named_calcium = std::find_if(model.states.begin(), model.states.end(), is_cytosolic_calcium);
  if (options.calcium || named_calcium != model.states.end()) {
    recorded_.push_back(index_of(model, options.calcium ? *options.calcium : named_calcium->name, "calcium"));
    calcium_ = variable_at(model, recorded_[0]);
  }
  for (const std::string& name : options.recorded) {
    if (name == "v") continue;
    const int index = index_of(model, name, "record");
    if (std::find(recorded_.begin(), recorded_.end(), index) == recorded_.end()) recorded_.push_back(index);
  }
  trace_.columns = {{"t_ms", "ms"}, {"v", "mV"}};
  for (const int index : recorded_) trace_.columns.push_back(variable_at(model, index));
  trace_.values.resize(trace_.columns.size());
  meter_ = BeatMeter(excitability_ ? excitability_->level() : HUGE_VAL,
                     {0, voltage_, calcium_ ? read(recorded_[0]) : not_measured});
}

void SingleCell::step(double stimulus, int steps) {
  if (stimulus != applied_) Kokkos::deep_copy(stimulus_, applied_ = stimulus);
  model_->advance({steps * dt_, steps, {}}, v_, stimulus_);
  steps_ += steps;
  voltage_ = only_value(v_);
}

double SingleCell::read(int variable) const {
  model_->read(variable, only_cell_, v_, reading_);
  return only_value(reading_);
}

std::vector<double> SingleCell::trace_row() const {
  std::vector<double> row{time(), voltage_};
  for (const int variable : recorded_) row.push_back(read(variable));
  return row;
}

void SingleCell::sample(const std::vector<double>& earlier_row) {
  const std::vector<double> row = trace_row();
  for (; next_sample_ * options_.every <= time() + 1e-6 * dt_; ++next_sample_) {
    const double share = std::min(1.0, (next_sample_ * options_.every - earlier_row[0]) / dt_);
    const bool is_full = static_cast<double>(trace_.values[0].size()) * options_.every > options_.kept;
    for (int k = 0; k < count(row); ++k) {
      trace_.values[k].push_back(earlier_row[k] + share * (row[k] - earlier_row[k]));
      if (is_full) trace_.values[k].pop_front();
    }
  }
}

void SingleCell::run_until(double end, const Pulse& pulse, const std::vector<double>& onsets) {
  const auto last_step = static_cast<GlobalId>(end / dt_ + 1e-6);
  std::vector<double> earlier_row;
  while (steps_ < last_step) {
    const double from = time(), to = static_cast<double>(steps_ + 1) * dt_;
    double share = 0;
    for (const double onset : onsets) share += PulseTrain{onset, pulse.duration, {}, {}}.share_of(from, to);
    const bool stimulus_begins = applied_ == 0 && share * pulse.amplitude != 0;
    const bool has_sample = next_sample_ * options_.every <= to + 1e-6 * dt_;
    if (has_sample) earlier_row = trace_row();

    step(share * pulse.amplitude);
    if (!std::isfinite(voltage_))
      throw RunError(
          fmt::format("the cell blew up at t = {:g} ms. Try a shorter step or a weaker stimulus.", to));
    meter_.follow({to, voltage_, calcium_ ? read(recorded_[0]) : not_measured}, stimulus_begins);
    if (has_sample) sample(earlier_row);
  }
}

SingleCell::Moment SingleCell::moment() const {
  Moment now{steps_, {}, meter_};
  for (int state = 0; state < count(model_->description().states); ++state) now.states.push_back(read(state));
  now.states.push_back(voltage_);
  return now;
}

void SingleCell::restore(const Moment& moment) {
  steps_ = moment.steps;
  meter_ = moment.meter;
  for (int state = 0; state + 1 < count(moment.states); ++state)
    model_->set_state(state, to_device("tawara::one state", std::vector{moment.states[state]}));
  Kokkos::deep_copy(v_, voltage_ = moment.states.back());
  Kokkos::deep_copy(stimulus_, applied_ = 0);
}

void SingleCell::rewind(const Moment& moment) {
  restore(moment);
  next_sample_ = HUGE_VAL;
}

double SingleCell::threshold(double onset, double duration) {
  if (!excitability_) throw InputError("there is no threshold, since the cell is not excitable.");
  const Moment start = moment();
  const PulseTrain pulse{time() + onset, duration, {}, {}};
  while (time() + dt_ < pulse.start) step(0);
  const Moment before_pulse = moment();
  const auto response = [&](double amplitude) {
    restore(before_pulse);
    while (time() < pulse.start + duration + excitability_->patience() && voltage_ <= excitability_->level())
      step(amplitude * pulse.share_of(time(), time() + dt_));
    const double v = voltage_;
    restore(start);
    if (!std::isfinite(v)) return Response::blew_up;
    return v > excitability_->level() ? Response::fired : Response::none;
  };
  return least_that_fires(response, excitability_->kick / duration);
}

std::optional<double> SingleCell::time_to_pacemaker_diastole(double longest_pause) {
  if (!excitability_) return std::nullopt;
  const Moment start = moment();
  const double began = time(), level = excitability_->level();
  const auto steps_per_look = static_cast<int>(std::ceil(excitability_->rise_time / dt_));
  double lowest = level, time_of_lowest = 0;
  int beats = 0;
  // One beat could come from an initial state that is not at rest.
  for (double last_beat = began; beats < 2 && time() < last_beat + longest_pause;) {
    const double before = voltage_;
    step(0, steps_per_look);
    if (before < level && voltage_ >= level) {
      ++beats;
      last_beat = time();
    } else if (beats == 1 && voltage_ < lowest) {
      lowest = voltage_;
      time_of_lowest = time();
    }
  }
  restore(start);
  return beats == 2 ? std::optional(time_of_lowest - began) : std::nullopt;
}

}  // namespace tawara
