#include "tawara/run/simulation.hpp"

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"

#include "run/first_failure.hpp"
#include "run/resolution.hpp"
#include "run/tissue_slips.hpp"

namespace tawara {

Simulation::Simulation(const DomainPlan& plan, double duration, std::shared_ptr<const Mesh> mesh,
                       OutputFolder& output, Log& log)
    : duration_(duration),
      integrator_has_cells_(plan.integrator.offers(feature::own_cells)),
      domain_(plan.domain, std::move(mesh), log,
              integrator_has_cells_ ? Domain::Holds::no_cells : Domain::Holds::cells),
      integrator_(plan.integrator.make({domain_, log})) {
  for (const Recipe<Observer>& observer : plan.observers)
    observers_.push_back(observer.make({domain_, output, log}));
  for (const StimulusEntry& stimulus : plan.domain.stimuli) {
    if (stimulus.train.start >= duration_)
      log.warn(stimulus.place->placed("starts after the run has ended."));
  }
  for (const TissueEntry& entry : domain_.tissue().entries()) warn_of_slips(entry, log);
  warn_if_too_coarse(domain_.mesh(), domain_.tissue(), log);
}

void Simulation::start() {
  plan_step();
  for (const auto& observer : observers_) observer->observe({time_, next_time_});
}

void Simulation::step() {
  integrator_->step(time_, next_dt_);
  domain_.require_sound(next_time_);
  time_ = next_time_;
  ++steps_;
  start();
}

void Simulation::plan_step() {
  next_time_ = time_;
  if (is_finished()) return;
  next_dt_ = integrator_->step_size(time_);
  if (next_dt_ != stretch_dt_) {
    stretch_dt_ = next_dt_;
    stretch_time_ = time_;
    stretch_first_step_ = steps_;
  }
  next_time_ = stretch_time_ + static_cast<double>(steps_ + 1 - stretch_first_step_) * next_dt_;
  if (!(next_time_ > time_))
    throw RunError(fmt::format("at t = {:g} ms the step has shrunk to nothing", time_));
  const double rounding = 1e-6 * next_dt_;
  if (next_time_ > duration_ + rounding) next_dt_ = duration_ - time_;
  if (next_time_ > duration_ - rounding) next_time_ = duration_;
}

void Simulation::finish(Summary& summary) {
  integrator_->report(summary);
  domain_.spatial_operator().report(summary);
  domain_.stimuli().report(summary);
  FirstFailure failure;
  for (const auto& observer : observers_) failure.attempt([&] { observer->finish(summary); });
  failure.throw_if_any();
}

void Simulation::load_tissue(Archive& archive) {
  // What the operator keeps belongs to the other run's stimuli and conductivities.
  ArchiveSection section(archive, "domain");
  save_or_load_vector(section, "v", domain_.sites().ids, domain_.voltage());
  if (integrator_has_cells_) {
    integrator_->save_or_load_as("integrator", archive);
  } else {
    domain_.cells().save_or_load_as("cells", section);
  }
}

void Simulation::save_or_load(Archive& archive) {
  archive.number("time", time_);
  archive.number("steps", steps_);
  archive.number("stretch_dt", stretch_dt_);
  archive.number("stretch_time", stretch_time_);
  archive.number("stretch_first_step", stretch_first_step_);
  domain_.save_or_load_as("domain", archive);
  integrator_->save_or_load_as("integrator", archive);
  for (int k = 0; k < count(observers_); ++k)
    observers_[k]->save_or_load_as(fmt::format("observers/{}", k), archive);
}

}  // namespace tawara
