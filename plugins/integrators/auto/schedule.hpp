#pragma once

#include "tawara/cells/stride_rule.hpp"
#include "tawara/support/archive.hpp"

namespace tawara::automatic {

/// How each site is changing, per ms.
struct Motion {
  explicit Motion(int sites)
      : rate("auto::rate", sites), drift("auto::drift", sites), pace("auto::pace", sites) {}

  Vector rate;        // of V, by the cell's currents and stimulus, as its last stride gave it
  Vector drift;       // of V, by diffusion over the last step
  Array<float> pace;  // of the cell's states, as Strides has it
};

void save_or_load_floats(Archive& archive, const std::string& name, const std::vector<GlobalId>& ids,
                         const Array<float>& array);

/// Decides which cells take a stride now, and how long a one. Each cell's decision follows from its own
/// history alone, and so not from the number of ranks.
class Schedule : public Stateful {
 public:
  struct Now {
    double unit;     // the shortest step of diffusion
    int alignment;   // the highest level at which a stride may start
    double elapsed;  // since the last plan
  };

  /// Of this rank's cells.
  struct Demand {
    int lowest_level;  // that any wants, whether it starts now or is under way
    GlobalId steps;    // substeps included
  };

  /// The ids must outlive it.
  Schedule(const StepLimits& limits, const std::vector<GlobalId>& ids, const ConstVector& v);

  Demand plan(const Now& now, const ConstVector& v, const Motion& motion, const ConstVector& stimulus);

  // Of the last plan.
  const Array<Strides::Level>& levels() const { return levels_; }
  const Now& now() const { return now_; }

  const StepLimits& limits() const { return limits_; }

  void save_or_load(Archive& archive) override;

 private:
  StepLimits limits_;
  const std::vector<GlobalId>& ids_;
  Array<Strides::Level> levels_;
  Now now_{};

  // Of each cell's last stride. Single precision is enough to decide by, and halves the memory to be read.
  Array<float> length_;  // of each of its steps
  Array<float> left_;    // the time until it ends
  Array<float> start_v_;
  Array<float> older_rate_;  // of the stride before
};

}  // namespace tawara::automatic
