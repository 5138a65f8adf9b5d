#include <fmt/core.h>

#include "tawara/output/beats.hpp"
#include "tawara/output/growing_file.hpp"
#include "tawara/output/sample_times.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/low_threshold.hpp"
#include "tawara/simulation/observer.hpp"
#include "tawara/support/text.hpp"

#include "point_sampler.hpp"
#include "probe_pair.hpp"

namespace tawara::probes {
namespace {

constexpr const char* usual_file = "traces.csv";

/// By more than rounding.
bool falls_before(const SampleTimes& times, double time) { return times.next() < time * (1 - 1e-12); }

struct Probe {
  std::string name;
  BeatTracker tracker;
  std::vector<double> activations;
  std::vector<double> durations;  // NaN for a beat that has not ended
};

class Probes : public Observer {
 public:
  struct Options {
    Named<Vec3> points;
    double every = 0;
    BeatRule rule;
    std::vector<std::string> record;
    Named<std::vector<std::string>> velocities;
    std::string file;

    void declare(Parameters& p) {
      p.add("points", points, "Each probe's position, by name").unit("mm");
      p.add("every", every, "Time between rows of the trace").unit("ms").positive().defaults_to(0.1);
      rule.declare(p);
      p.add("record", record, "States and currents to trace, besides the potentials").defaults_to_json("[]");
      p.add("velocities", velocities,
            "Conduction velocities to measure, by name: each from one probe to another")
          .defaults_to_json("{}");
      p.add("file", file, "The traces. Another name is also this observer's key in the summary")
          .defaults_to(usual_file);
    }
  };

  Probes(const Options& options, const Context& context)
      : rule_(options.rule),
        section_(options.file == usual_file ? "probes" : options.file),
        velocity_section_(options.file == usual_file ? "velocities" : options.file + " velocities"),
        quantities_(context.domain.potentials_and(options.record)),
        sampler_(context.domain, options.points, quantities_, context.log),
        times_{options.every},
        coming_(times_),
        file_(context.output.claim(options.file, ".csv"), context.domain.mesh().comm()) {
    for (const auto& point : options.points) probes_.push_back({point.first, {}, {}, {}});
    for (const auto& [name, ends] : options.velocities) pairs_.emplace_back(name, ends, options.points);
    warn_of_low_threshold(context.domain, rule_.threshold, section_, context.log);
  }

  void observe(const Moment& moment) override {
    // Beats need V at every step. The rest may cost a solve, and is read only where a row needs it.
    const bool ends_row = coming_.is_due(moment.time);
    while (coming_.is_due(moment.time)) ++coming_.taken;
    sampler_.take(moment.time, ends_row || falls_before(coming_, moment.next_time));
    if (sampler_.is_full()) digest();
  }

  void finish(Summary& summary) override {
    digest();
    for (const Probe& probe : probes_) {
      const bool activated = !probe.activations.empty();
      summary.set({section_, probe.name, "activation_ms"}, activated ? probe.activations[0] : NAN);
      summary.set({section_, probe.name, rule_.apd_name()}, activated ? probe.durations[0] : NAN);
      summary.set({section_, probe.name, "beats", "activation_ms"}, probe.activations);
      summary.set({section_, probe.name, "beats", rule_.apd_name()}, probe.durations);
    }
    for (const ProbePair& pair : pairs_)
      pair.report(summary, velocity_section_, probes_[pair.from].activations, probes_[pair.to].activations);
  }

  void save_or_load(Archive& archive) override {
    if (!archive.is_loading()) digest();
    file_.save_or_load_as("file", archive);
    archive.number("rows", times_.taken);
    coming_ = times_;
    archive.number("time", last_.time);
    archive.shared("values", last_.values);
    for (int index = 0; index < count(probes_); ++index) {
      Probe& probe = probes_[index];
      ArchiveSection section(archive, std::to_string(index));
      BeatTracker::each_member(
          [&](const char* name, auto member) { section.number(name, probe.tracker.*member); });
      section.shared("activations", probe.activations);
      section.shared("durations", probe.durations);
    }
  }

 private:
  /// Turns the samples taken at every step into beats and rows.
  void digest() {
    std::string text = file_.is_empty() ? header() : "";
    for (Sample& sample : sampler_.collect()) {
      if (last_.values.empty()) start(sample);
      for (int probe = 0; probe < count(probes_); ++probe)
        follow(probes_[probe], sample.time, sample.values[probe]);
      for (; times_.is_due(sample.time); ++times_.taken) text += row(sample);
      last_ = std::move(sample);
    }
    file_.append(text);
  }

  void start(const Sample& first) {
    last_ = first;
    for (int probe = 0; probe < count(probes_); ++probe) probes_[probe].tracker.start(first.values[probe]);
  }

  void follow(Probe& probe, double time, double v) const {
    double share = 0;
    const BeatTracker::Event event = probe.tracker.follow(rule_, v, share);
    const double when = last_.time + share * (time - last_.time);
    if (event == BeatTracker::Event::activation) {
      probe.activations.push_back(when);
      probe.durations.push_back(NAN);
    } else if (event == BeatTracker::Event::repolarization) {
      probe.durations.back() = when - probe.activations.back();
    }
  }

  std::string header() const {
    std::string text = "t_ms";
    for (const Probe& probe : probes_) {
      for (const std::string& quantity : quantities_) text += "," + csv_field(probe.name + "." + quantity);
    }
    return text + "\n";
  }

  std::string row(const Sample& sample) const {
    const double share =
        falls_before(times_, sample.time) ? times_.share_between(last_.time, sample.time) : 1;
    std::string text = fmt::format("{:.12g}", times_.next());
    for (int probe = 0; probe < count(probes_); ++probe) {
      for (int at = probe; at < count(sample.values); at += count(probes_)) {
        text += fmt::format(",{:.9g}", (1 - share) * last_.values[at] + share * sample.values[at]);
      }
    }
    return text + "\n";
  }

  BeatRule rule_;
  std::string section_;
  std::string velocity_section_;
  std::vector<std::string> quantities_;
  PointSampler sampler_;
  SampleTimes times_;   // of the rows written
  SampleTimes coming_;  // of the rows sampled
  GrowingFile file_;
  std::vector<Probe> probes_;
  std::vector<ProbePair> pairs_;
  Sample last_;
};

}  // namespace
}  // namespace tawara::probes

TAWARA_PLUGIN(tawara::probes::Probes, "probes",
              "Traces, activation times and APDs at named points, and velocities between them.")
