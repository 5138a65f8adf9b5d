#include <deque>

#include <fmt/core.h>

#include "tawara/output/growing_file.hpp"
#include "tawara/output/sample_times.hpp"
#include "tawara/parallel/with_ghosts.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/observer.hpp"

#include "tracks.hpp"

namespace tawara::singularities {
namespace {

constexpr const char* usual_file = "singularities.csv";

/// Phase comes from V against its own value a little earlier, and so needs nothing of the cell model.
class Singularities : public Observer {
 public:
  struct Options {
    double every = 0;
    double delay = 0;
    double threshold = 0;
    double separation = 0;
    double reach = 0;
    std::string file;

    void declare(Parameters& p) {
      p.add("every", every, "Time between samples").unit("ms").positive().defaults_to(1);
      p.add("delay", delay, "Phase is the angle of V now against V this long ago")
          .unit("ms")
          .positive()
          .defaults_to(10);
      p.add("threshold", threshold, "The V about which phase turns").unit("mV").defaults_to(-40);
      p.add("separation", separation, "Closer tips that turn opposite ways cancel")
          .unit("mm")
          .at_least(0)
          .defaults_to(1);
      p.add("reach", reach, "How far a tip may move between samples and still continue its track")
          .unit("mm")
          .positive()
          .defaults_to(10);
      p.add("file", file, "The tracks. Another name is also this observer's key in the summary")
          .defaults_to(usual_file);
    }
  };

  Singularities(const Options& options, const Context& context)
      : options_(options),
        domain_(context.domain),
        mesh_(domain_.mesh()),
        early_times_{options.every},
        late_times_{options.every},
        tracks_(options.reach),
        file_(context.output.claim(options.file, ".csv"), mesh_.comm()) {
    if (const int dimension = mesh_.facts().dimension; dimension != 2)
      throw InputError(fmt::format("phase singularities need a surface, and this mesh is {}D.", dimension));
    if (options.delay > most_waiting * options.every) {
      throw InputError(
          "every",
          fmt::format("must be at least the delay over {}, since V is kept for that long.", most_waiting));
    }
  }

  /// V is read only at the steps on either side of a sample.
  void observe(const Moment& moment) override {
    if (file_.is_empty()) file_.append("t_ms,track,x,y,z,charge\n");
    const double delay = options_.delay;
    if (!early_times_.is_due(moment.next_time) && !late_times_.is_due(moment.next_time - delay)) return;
    std::vector<double> v = to_host(domain_.nodal_voltage());
    for (; early_times_.is_due(moment.time); ++early_times_.taken)
      waiting_.push_back(sampled(v, early_times_.share_between(last_time_, moment.time)));
    for (; late_times_.is_due(moment.time - delay); ++late_times_.taken) {
      const double share = late_times_.share_between(last_time_ - delay, moment.time - delay);
      record(late_times_.next() + delay, sampled(v, share), waiting_.front());
      waiting_.pop_front();
    }
    last_v_ = std::move(v);
    last_time_ = moment.time;
  }

  void finish(Summary& summary) override {
    tracks_.report(summary, options_.file == usual_file ? "singularities" : options_.file);
  }

  void save_or_load(Archive& archive) override {
    file_.save_or_load_as("file", archive);
    tracks_.save_or_load_as("tracks", archive);
    archive.number("early_samples", early_times_.taken);
    archive.number("late_samples", late_times_.taken);
    const std::vector<GlobalId> ids = mesh_.owned_node_ids();
    waiting_.resize(early_times_.taken - late_times_.taken, std::vector<double>(ids.size()));
    for (int k = 0; k < count(waiting_); ++k)
      archive.distributed(fmt::format("waiting/{}", k), ids, waiting_[k]);
  }

 private:
  static constexpr int most_waiting = 100;

  /// V less the threshold, between the last step and this one.
  std::vector<double> sampled(std::vector<double> v, double share) const {
    for (int node = 0; node < count(v); ++node) {
      if (!last_v_.empty()) v[node] += (1 - share) * (last_v_[node] - v[node]);
      v[node] -= options_.threshold;
    }
    return v;
  }

  void record(double time, const std::vector<double>& now, const std::vector<double>& earlier) {
    const std::vector<double> whole_now = with_ghosts(mesh_, now);
    const std::vector<Tip> tips = find_tips(mesh_, domain_.tissue(), whole_now, with_ghosts(mesh_, earlier));
    std::string rows;
    for (const Tracks::Track& track : tracks_.follow(time, without_close_pairs(tips, options_.separation))) {
      const Vec3& at = track.tip.position;
      rows += fmt::format("{:.12g},{},{:.6g},{:.6g},{:.6g},{}\n", time, track.number, at[0], at[1], at[2],
                          track.tip.charge);
    }
    file_.append(rows);
  }

  Options options_;
  const Domain& domain_;
  const Mesh& mesh_;
  SampleTimes early_times_;
  SampleTimes late_times_;  // each a delay after the early one of its number
  std::deque<std::vector<double>> waiting_;
  std::vector<double> last_v_;
  double last_time_ = 0;
  Tracks tracks_;
  GrowingFile file_;
};

}  // namespace
}  // namespace tawara::singularities

TAWARA_PLUGIN(tawara::singularities::Singularities, "singularities",
              "Finds the tips of spiral waves on a surface and tracks them through time.")
