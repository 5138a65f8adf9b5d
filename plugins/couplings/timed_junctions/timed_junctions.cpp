#include <algorithm>

#include <fmt/core.h>

#include "tawara/coupling/junction_log.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

/// Section 3.4 of Mountris and Pueyo 2021.
std::string four_groups() {
  const auto group = [](const char* name, const char* tree, const char* bound, int start) {
    return fmt::format(
        R"("{}": {{"start": {}, "where": {{"type": "intersection", "of": [)"
        R"({{"type": "label", "label": "{}"}}, {{"type": "field", "name": "apicobasal", "{}": 0.5}}]}}}})",
        name, start, tree, bound);
  };
  return fmt::format("{{{}, {}, {}, {}}}", group("left_apex", "left_tree", "max", 0),
                     group("left_base", "left_tree", "min", 7), group("right_apex", "right_tree", "max", 4),
                     group("right_base", "right_tree", "min", 11));
}

struct Group {
  Where where;
  double start = 0;

  void declare(Parameters& p) {
    p.add("where", where, "A region of the network; a terminal belongs to the last group that has it");
    p.add("start", start, "When its first pulse begins").unit("ms").at_least(0).defaults_to(0);
  }
};

struct Groups : Named<Group> {};

}  // namespace

/// The user's groups replace the paper's, where a declared default would be merged beneath them.
template <>
struct Codec<Groups> : Codec<Named<Group>> {
  static constexpr bool reads_absence = true;

  static void read(const Input& input, const Declaration& rules, Groups& groups) {
    if (!input.is_given()) input.fill(four_groups());
    Codec<Named<Group>>::read(input, rules, groups);
  }
};

namespace {

/// Stimuli at the junctions, in groups, in place of conduction through the network.
class TimedJunctions : public Coupling {
 public:
  struct Options {
    JunctionSettings junctions;
    Groups groups;
    std::vector<std::string> blocked;
    PulseTrain train;
    std::optional<Amplitude> amplitude;
    double times_threshold = 0;
    JunctionLog::Options log;

    void declare(Parameters& p) {
      junctions.declare(p);
      p.add("groups", groups, "By name; if left out, the apex and the base of each tree");
      p.add("blocked", blocked, "The groups that get no stimulus").defaults_to_json("[]");
      p.add("duration", train.duration, "How long each pulse lasts").unit("ms").positive().defaults_to(1);
      p.add("period", train.period, "From one pulse to the next; one pulse if left out")
          .unit("ms")
          .positive();
      p.add("count", train.pulses, "How many pulses; with a period alone, until the run ends").at_least(1);
      p.add("amplitude", amplitude, "Also per area (uA/cm^2) or volume (uA/cm^3)").unit("uA/uF");
      p.add("times_threshold", times_threshold,
            "With no amplitude: a multiple of the threshold of a middling junction")
          .positive()
          .defaults_to(2);
      log.declare(p);
    }
  };

  TimedJunctions(const Options& options, const Context& context)
      : junctions_(options.junctions, context.domains, context.log), log_(options.log, junctions_, context) {
    options.train.require_sound();
    for (const auto& group : options.groups) names_.push_back(group.first);
    for (const std::string& name : options.blocked) {
      if (std::find(names_.begin(), names_.end(), name) == names_.end())
        throw InputError("blocked",
                         fmt::format(R"(there is no group "{}". {})", name, suggestion(name, names_)));
    }
    assign_groups(options.groups);
    if (!options.amplitude) threshold_ = junctions_.usual_threshold(options.train.duration);
    const Amplitude amplitude = options.amplitude.value_or(Amplitude{options.times_threshold * threshold_});

    for (int group = 0; group < count(names_); ++group) {
      if (std::count(options.blocked.begin(), options.blocked.end(), names_[group]) > 0) continue;
      PulseTrain train = options.train;
      train.start = options.groups[group].second.start;
      stimulate(group, train, amplitude);
    }
  }

  void start() override { log_.follow(log_.muscle, log_.muscle.time, junctions_.muscle_voltages()); }

  void after_step(const Domain& domain, double /*from*/, double to) override {
    if (&domain == &junctions_.muscle()) log_.follow(log_.muscle, to, junctions_.muscle_voltages());
  }

  void finish(Summary& section) override {
    if (threshold_ > 0) section.set({"threshold"}, threshold_);
    for (int group = 0; group < count(names_); ++group)
      section.set({"groups", names_[group]},
                  static_cast<int>(std::count(groups_.begin(), groups_.end(), group)));
    log_.finish(section);
  }

  void save_or_load(Archive& archive) override { log_.save_or_load_as("log", archive); }

 private:
  void assign_groups(const Named<Group>& groups) {
    groups_.assign(junctions_.size(), -1);
    for (int group = 0; group < count(groups); ++group) {
      const Where& where = groups[group].second.where;
      const Selection region = select_nodes(where, junctions_.network());
      std::vector<double> inside;
      for (const Junctions::Junction& junction : junctions_.all())
        inside.push_back(junction.terminal >= 0 && region[junction.terminal] ? 1 : 0);
      junctions_.network().comm().sum_each(inside);
      if (std::count(inside.begin(), inside.end(), 1) == 0)
        throw InputError("groups", fmt::format(R"(no junction is in "{}".)", names_[group]));
      for (int k = 0; k < junctions_.size(); ++k) groups_[k] = inside[k] > 0 ? group : groups_[k];
    }
  }

  void stimulate(int group, const PulseTrain& train, const Amplitude& amplitude) {
    Domain& muscle = junctions_.muscle();
    const std::vector<int> nodes = junctions_.nodes_reached([&](int k) { return groups_[k] == group; });
    std::vector<double> amplitudes;
    for (const int node : nodes)
      amplitudes.push_back(amplitude.per_capacitance(muscle.tissue().at_node(node)));
    muscle.stimuli().add(train, nodes, amplitudes);
    for (int k = 0; k < junctions_.size(); ++k) {
      if (groups_[k] == group) log_.network.activation[k] = train.start;
    }
  }

  Junctions junctions_;
  JunctionLog log_;
  std::vector<std::string> names_;
  std::vector<int> groups_;  // of each junction; -1 for none
  double threshold_ = 0;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::TimedJunctions, "timed_junctions",
              "Stimulates the muscle at a network's terminals, group by group (Mountris and Pueyo 2021).")
