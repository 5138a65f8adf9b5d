#include "tawara/coupling/junction_log.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "tawara/support/files.hpp"

namespace tawara {
namespace {

constexpr const char* antegrade = "antegrade";
constexpr const char* retrograde = "retrograde";
constexpr const char* blocked = "blocked";
constexpr const char* undecided = "undecided";
constexpr const char* at_rest = "at_rest";

std::string time_text(double time) { return std::isnan(time) ? "" : fmt::format("{:.6f}", time); }

JunctionLog::Side at_first(int junctions) {
  const auto all = [&](double value) { return std::vector<double>(junctions, value); };
  return {0, {}, all(NAN), all(NAN), all(0), all(-HUGE_VAL)};
}

void report_delays(Summary& section, const char* direction, const std::vector<double>& delays) {
  const auto [least, most] = std::minmax_element(delays.begin(), delays.end());
  section.set({direction, "junctions"}, count(delays));
  section.set({direction, "min_delay_ms"}, delays.empty() ? NAN : *least);
  section.set({direction, "mean_delay_ms"},
              delays.empty() ? NAN : std::accumulate(delays.begin(), delays.end(), 0.0) / count(delays));
  section.set({direction, "max_delay_ms"}, delays.empty() ? NAN : *most);
}

}  // namespace

void JunctionLog::Options::declare(Parameters& parameters) {
  parameters.add("threshold", threshold, "A side of a junction activates when V rises through this")
      .unit("mV")
      .defaults_to(-20);
  parameters.add("block_after", block_after, "A junction blocks if its other side does not follow this soon")
      .unit("ms")
      .positive()
      .defaults_to(25);
  parameters.add("file", file, "The table of junctions").defaults_to("junctions.csv");
}

JunctionLog::JunctionLog(const Options& options, const Junctions& junctions, const Coupling::Context& context)
    : network(at_first(junctions.size())),
      muscle(network),
      options_(options),
      junctions_(junctions),
      file_(context.output.claim(options.file, ".csv")),
      log_(context.log) {}

void JunctionLog::follow(Side& side, double time, std::vector<double> v) const {
  for (int k = 0; k < count(side.v); ++k) {
    // A notch, or the load of the other side, takes V back by less.
    constexpr double recovery_mv = 30;
    side.lowest[k] = std::min(side.lowest[k], side.v[k]);
    if (side.lowest[k] > options_.threshold - recovery_mv || side.v[k] >= options_.threshold ||
        v[k] < options_.threshold)
      continue;
    side.latest[k] = side.time + (time - side.time) * (options_.threshold - side.v[k]) / (v[k] - side.v[k]);
    if (++side.beats[k] == 1) side.activation[k] = side.latest[k];
    side.lowest[k] = v[k];
  }
  side.time = time;
  side.v = std::move(v);
}

const char* JunctionLog::outcome_of(int junction) const {
  const double delay = muscle.activation[junction] - network.activation[junction];
  if (std::abs(delay) <= options_.block_after) return delay >= 0 ? antegrade : retrograde;
  const double first = std::fmin(muscle.activation[junction], network.activation[junction]);
  if (std::isnan(first)) return at_rest;
  // A network that is not simulated cannot follow the muscle, nor fail to.
  if (network.v.empty() && first != network.activation[junction]) return at_rest;
  return muscle.time > first + options_.block_after ? blocked : undecided;
}

bool JunctionLog::has_dropped_a_beat(int junction) const {
  const Side& ahead = network.beats[junction] > muscle.beats[junction] ? network : muscle;
  const double awaited = ahead.time <= ahead.latest[junction] + options_.block_after ? 1 : 0;
  return std::min(network.beats[junction], muscle.beats[junction]) > 0 &&
         std::abs(network.beats[junction] - muscle.beats[junction]) > awaited;
}

void JunctionLog::finish(Summary& section) const {
  std::string table =
      "terminal,x_mm,y_mm,z_mm,muscle_nodes,network_beats,muscle_beats,network_ms,muscle_ms,delay_ms,"
      "outcome\n";
  std::map<std::string, std::vector<double>> delays;
  int dropping = 0;
  for (int k = 0; k < junctions_.size(); ++k) {
    const Junctions::Junction& junction = junctions_.all()[k];
    const std::string outcome = outcome_of(k);
    const double delay = std::abs(muscle.activation[k] - network.activation[k]);
    delays[outcome].push_back(delay);
    dropping += has_dropped_a_beat(k) ? 1 : 0;
    table += fmt::format(
        "{},{:.6g},{:.6g},{:.6g},{},{},{},{},{},{},{}\n", junction.terminal_id, junction.position[0],
        junction.position[1], junction.position[2], junction.muscle_nodes,
        network.v.empty() ? "" : fmt::format("{:.0f}", network.beats[k]), static_cast<int>(muscle.beats[k]),
        time_text(network.activation[k]), time_text(muscle.activation[k]), time_text(delay), outcome);
  }
  section.set({"junctions"}, junctions_.size());
  section.set({"unattached_terminals"}, junctions_.unattached_terminals());
  for (const char* direction : {antegrade, retrograde}) report_delays(section, direction, delays[direction]);
  for (const char* outcome : {blocked, undecided, at_rest})
    section.set({outcome, "junctions"}, count(delays[outcome]));
  section.set({"dropped_beats", "junctions"}, dropping);
  if (dropping > 0) {
    log_.warn(fmt::format("at {} of {} junctions one side had more beats than the other. {} counts them.",
                          dropping, junctions_.size(), options_.file));
  }
  section.set({"file"}, options_.file);
  if (!delays[blocked].empty()) {
    log_.warn(
        fmt::format("{} of {} junctions blocked: one side activated, and the other did not within {:g} ms. "
                    "{} lists them.",
                    delays[blocked].size(), junctions_.size(), options_.block_after, options_.file));
  }
  junctions_.muscle().mesh().comm().on_root([&] { write_whole_file(file_, table); });
}

void JunctionLog::save_or_load(Archive& archive) {
  for (const auto& [name, side] : {std::pair("network", &network), std::pair("muscle", &muscle)}) {
    ArchiveSection section(archive, name);
    section.number("time", side->time);
    section.shared("v", side->v);
    section.shared("activation", side->activation);
    section.shared("latest", side->latest);
    section.shared("beats", side->beats);
    section.shared("lowest", side->lowest);
  }
}

}  // namespace tawara
