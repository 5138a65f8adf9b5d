#include <cmath>

#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/observer.hpp"

namespace tawara {
namespace {

class Checkpoint : public Observer {
 public:
  struct Options {
    double every = HUGE_VAL;

    void declare(Parameters& p) {
      p.add("every", every, "Simulated time between checkpoints; if left out, only the end is saved")
          .unit("ms")
          .positive()
          .optional();
    }
  };

  Checkpoint(const Options& options, const Context& context)
      : every_(options.every), output_(context.output) {}

  void observe(const Moment& moment) override {
    constexpr double rounding = 1e-12;
    const double intervals = std::floor(moment.time / every_ * (1 + rounding));
    if (intervals > intervals_.value_or(intervals) || moment.next_time == moment.time)
      output_.request_checkpoint();
    intervals_ = intervals;
  }

  void finish(Summary& /*summary*/) override {}

 private:
  double every_;
  OutputFolder& output_;
  std::optional<double> intervals_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::Checkpoint, "checkpoint",
              "Saves the whole run now and then and at its end, for --resume and initial_state.")
