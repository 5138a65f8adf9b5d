#pragma once

#include <memory>
#include <vector>

#include "tawara/run/pipeline.hpp"

namespace tawara {

/// A domain, its integrator and its observers, at some time.
class Simulation : public Stateful {
 public:
  /// Checks all that is left to check, and writes nothing. The arguments must outlive it.
  Simulation(const DomainPlan& plan, double duration, std::shared_ptr<const Mesh> mesh, OutputFolder& output,
             Log& log);

  /// Of the pipeline's main domain alone.
  Simulation(const Pipeline& pipeline, std::shared_ptr<const Mesh> mesh, OutputFolder& output, Log& log)
      : Simulation(pipeline, pipeline.duration.value(), std::move(mesh), output, log) {}

  Domain& domain() { return domain_; }
  const Integrator& integrator() const { return *integrator_; }
  Integrator& integrator() { return *integrator_; }
  double time() const { return time_; }
  double duration() const { return duration_; }
  double next_time() const { return next_time_; }
  GlobalId steps() const { return steps_; }
  bool is_finished() const { return time_ >= duration_; }

  /// Shows the observers the present state. Call it before the first step, and after loading.
  void start();

  /// Takes one step and shows it to the observers.
  void step();

  /// Has the integrator and the observers report. If some observers fail, the rest still finish.
  void finish(Summary& summary);

  void save_or_load(Archive& archive) override;

  /// Loads only V and the cells from what another run saved, before the first step.
  void load_tissue(Archive& archive);

 private:
  void plan_step();

  double duration_;
  bool integrator_has_cells_;
  Domain domain_;
  std::unique_ptr<Integrator> integrator_;
  std::vector<std::unique_ptr<Observer>> observers_;

  double time_ = 0;
  GlobalId steps_ = 0;
  double next_dt_ = 0;
  double next_time_ = 0;

  // Times are counted from the start of a stretch of equal steps, so that rounding does not build up.
  double stretch_dt_ = 0;
  double stretch_time_ = 0;
  GlobalId stretch_first_step_ = 0;
};

}  // namespace tawara
