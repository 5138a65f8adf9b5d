#include <algorithm>

#include "tawara/linear/vectors.hpp"
#include "tawara/output/beats.hpp"
#include "tawara/output/vtu.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/low_threshold.hpp"
#include "tawara/simulation/observer.hpp"

#include "follow_beats.hpp"
#include "velocity.hpp"

namespace tawara::maps {
namespace {

constexpr const char* usual_file = "maps.vtu";

class Maps : public Observer {
 public:
  struct Options {
    BeatRule rule;
    bool velocity = false;
    std::string file;

    void declare(Parameters& p) {
      rule.declare(p);
      p.add("velocity", velocity, "Also map the conduction velocity, from the gradient of activation")
          .defaults_to(false);
      p.add("file", file, "The maps. Another name is also this observer's key in the summary")
          .defaults_to(usual_file);
    }
  };

  Maps(const Options& options, const Context& context)
      : rule_(options.rule),
        maps_velocity_(options.velocity),
        domain_(context.domain),
        mesh_(domain_.mesh()),
        section_(options.file == usual_file ? "maps" : options.file),
        file_(context.output.claim(options.file, ".vtu")),
        trackers_("maps::trackers", mesh_.owned_node_count()),
        latest_("maps::latest", mesh_.owned_node_count()),
        limits_("maps::limits", mesh_.owned_node_count()) {
    make_room(1);
    warn_of_low_threshold(domain_, rule_.threshold, section_, context.log);
  }

  void observe(const Moment& moment) override {
    const std::optional<VoltageNews> news = domain_.news();
    const bool sees_all = !news || time_ == never || moment.time == moment.next_time;
    const ConstVector v = sees_all ? domain_.nodal_voltage() : news->v;
    if (time_ == never) start_trackers(trackers_, latest_, limits_, v);
    FollowBeats follow{rule_, trackers_, latest_, limits_, times_, beat_room_, v, time_, moment.time};
    if (news && news->drift > 0) {
      follow.seen_at = seen_at();
      follow.all_seen_at = all_seen_at_;
      follow.drift = news->drift;
    }
    if ((sees_all ? sum_over<int>("maps::follow", follow.blocks(), follow)
                  : follow_runs(follow, news->runs)) > 0)
      make_room(beat_room_ + 1 + beat_room_ / 4);
    if (sees_all) all_seen_at_ = moment.time;
    time_ = moment.time;
  }

  void finish(Summary& summary) override {
    const Comm& comm = mesh_.comm();
    const std::vector<double> beats = column(to_host(trackers_), &BeatTracker::beats);
    const int most_beats = static_cast<int>(greatest(beats, 0));
    const auto activated = std::count_if(beats.begin(), beats.end(), [](double n) { return n > 0; });
    const double last = greatest(to_host(event_times(0)), never);
    double with_cells = 0;
    for (int node = 0; node < count(beats); ++node) with_cells += domain_.tissue().has_cells(node) ? 1 : 0;
    summary.set({section_, "activated_fraction"},
                comm.sum(static_cast<double>(activated)) / comm.sum(with_cells));
    summary.set({section_, "last_activation_ms"}, last == never ? NAN : last);
    summary.set({section_, "beats"}, most_beats);

    make_room(most_beats);
    std::vector<NodalArray> arrays;
    for (int beat = 0; beat < std::max(most_beats, 1); ++beat) {
      const std::string suffix = beat > 0 ? "_" + std::to_string(beat + 1) : "";
      arrays.push_back({"activation_ms" + suffix, [this, beat] { return to_host(event_times(2 * beat)); }});
      arrays.push_back(
          {"repolarization_ms" + suffix, [this, beat] { return to_host(event_times(2 * beat + 1)); }});
      arrays.push_back({rule_.apd_name() + suffix, [this, beat] { return durations(beat); }});
      if (maps_velocity_) {
        arrays.push_back({"velocity_m_per_s" + suffix,
                          [this, beat] { return conduction_velocity(mesh_, event_times(2 * beat)); }});
      }
    }
    arrays.push_back({"beats", [&] { return std::vector(beats); }});
    write_vtu(file_, mesh_, arrays);
  }

  void save_or_load(Archive& archive) override {
    const std::vector<GlobalId> ids = mesh_.owned_node_ids();
    catch_up(rule_, trackers_, latest_);
    std::vector<BeatTracker> trackers = to_host(trackers_);
    BeatTracker::each_member([&](const char* name, auto member) {
      std::vector<double> values = column(trackers, member);
      archive.distributed(name, ids, values);
      for (int node = 0; node < count(ids); ++node) {
        trackers[node].*member = static_cast<std::decay_t<decltype(trackers[node].*member)>>(values[node]);
      }
    });
    copy_to_device(trackers, trackers_);
    copy_to_device(column(trackers, &BeatTracker::previous), latest_);
    Kokkos::deep_copy(limits_, latest_);
    archive.number("time", time_);
    bool has_drifted = mesh_.comm().any(count(seen_at_) > 0);
    archive.number("has_drifted", has_drifted);
    if (has_drifted) save_or_load_vector(archive, "seen_at", ids, seen_at());
    archive.number("all_seen_at", all_seen_at_);
    auto room = static_cast<int>(mesh_.comm().max(beat_room_));
    archive.number("room", room);
    make_room(room);
    for (int event = 0; event < 2 * room; ++event) {
      save_or_load_vector(archive, "times/" + std::to_string(event), ids, event_times(event));
    }
  }

 private:
  const Vector& seen_at() {
    if (count(seen_at_) != count(latest_)) seen_at_ = Vector("maps::seen at", latest_.size());
    return seen_at_;
  }

  void make_room(int beats) {
    if (beats <= beat_room_) return;
    const Vector larger(Kokkos::view_alloc(Kokkos::WithoutInitializing, "maps::times"),
                        2 * trackers_.extent(0) * beats);
    Kokkos::deep_copy(larger, never);
    Kokkos::deep_copy(Kokkos::subview(larger, Kokkos::make_pair(std::size_t{0}, times_.extent(0))), times_);
    times_ = larger;
    beat_room_ = beats;
  }

  Vector event_times(int event) const {
    const std::size_t nodes = trackers_.extent(0);
    return Kokkos::subview(times_, Kokkos::make_pair(event * nodes, (event + 1) * nodes));
  }

  std::vector<double> durations(int beat) const {
    const std::vector<double> starts = to_host(event_times(2 * beat));
    std::vector<double> ends = to_host(event_times(2 * beat + 1));
    for (int node = 0; node < count(ends); ++node)
      ends[node] = ends[node] == never ? never : ends[node] - starts[node];
    return ends;
  }

  template <class Member>
  static std::vector<double> column(const std::vector<BeatTracker>& trackers, Member member) {
    std::vector<double> values;
    values.reserve(trackers.size());
    for (const BeatTracker& tracker : trackers) values.push_back(tracker.*member);
    return values;
  }

  double greatest(const std::vector<double>& values, double at_least) const {
    for (const double value : values) at_least = std::max(at_least, value);
    return mesh_.comm().max(at_least);
  }

  BeatRule rule_;
  bool maps_velocity_;
  const Domain& domain_;
  const Mesh& mesh_;
  std::string section_;
  std::filesystem::path file_;
  Array<BeatTracker> trackers_;
  Vector latest_;
  Vector limits_;
  Vector times_;
  Vector seen_at_;  // empty until it is needed
  double all_seen_at_ = 0;
  int beat_room_ = 0;
  double time_ = never;
};

}  // namespace
}  // namespace tawara::maps

TAWARA_PLUGIN(tawara::maps::Maps, "maps", "Activation, repolarization and APD of every beat at every node.")
