#include "tawara/tissue/stimuli.hpp"

#include "tawara/input/units.hpp"
#include "tawara/output/summary.hpp"

#include "tissue/stimulus_spread.hpp"

namespace tawara {
namespace {

void add_at(double factor, const ConstVector& values, const Indices& at, const Vector& total) {
  for_each(
      "tawara::add stimulus", count(at), KOKKOS_LAMBDA(int i) { total(at(i)) += factor * values(i); });
}

void clear_at(const Indices& at, const Vector& total) {
  for_each(
      "tawara::clear stimulus", count(at), KOKKOS_LAMBDA(int i) { total(at(i)) = 0; });
}

void require_sensible(const StimulusEntry& entry) {
  if ((entry.amplitude ? 1 : 0) + (entry.times_threshold ? 1 : 0) + (entry.current ? 1 : 0) != 1)
    entry.place->refuse(R"(give either an "amplitude" or "times_threshold", or else a whole "current".)");
  if (entry.times_threshold && entry.into != StimulusEntry::Into::membrane) {
    (*entry.place)["times_threshold"].refuse(
        R"(is only for a stimulus across the membrane. Give this one an "amplitude" or a "current".)");
  }
  entry.place->blame([&] { entry.train.require_sound(); });
}

}  // namespace

double Amplitude::per_capacitance(const Material& material) const {
  if (per == Per::area) return value / material.cm;
  return per == Per::volume ? value / material.capacitance() : value;
}

void Codec<Amplitude>::read(const Input& input, const Declaration& rules, Amplitude& amplitude) {
  if (!input.is_text()) {
    amplitude = {input.quantity(rules.unit), Amplitude::Per::capacitance};
    return;
  }
  for (const auto& [unit, per] :
       {std::pair("uA/uF", Amplitude::Per::capacitance), std::pair("uA/cm^2", Amplitude::Per::area),
        std::pair("uA/mm^3", Amplitude::Per::volume)}) {
    if (const auto value = value_in(input.text(), unit)) {
      amplitude = {*value, per};
      return;
    }
  }
  input.refuse("expected a current per capacitance (uA/uF), membrane area (uA/cm^2) or volume (uA/cm^3).");
}

void StimulusEntry::declare(Parameters& parameters) {
  parameters.add("where", where, "The region; everywhere if left out");
  parameters.add("start", train.start, "When the first pulse begins").unit("ms").at_least(0).defaults_to(0);
  parameters.add("duration", train.duration, "How long each pulse lasts").unit("ms").positive();
  parameters
      .add("amplitude", amplitude, "Depolarizes if positive; also per area (uA/cm^2) or volume (uA/cm^3)")
      .unit("uA/uF");
  parameters
      .add("times_threshold", times_threshold,
           "In place of an amplitude: a multiple of the least one that starts a wave in the resting tissue")
      .positive();
  parameters
      .add("current", current, "In place of an amplitude: the whole current, spread evenly over the region")
      .unit("uA");
  using Word = std::pair<std::string, Into>;
  parameters
      .choice("into", into,
              {Word("membrane", Into::membrane), Word("intracellular", Into::intracellular),
               Word("extracellular", Into::extracellular)},
              "Across the membrane, or for the bidomain into one space, from which it must have a way back")
      .defaults_to("membrane");
  parameters.add("period", train.period, "From the start of one pulse to that of the next")
      .unit("ms")
      .positive();
  parameters.add("count", train.pulses, "How many pulses; with a period alone, until the run ends")
      .at_least(1);
}

Stimuli::Stimuli(const std::vector<StimulusEntry>& entries, const Mesh& mesh, const Tissue& tissue)
    : node_count_(mesh.owned_node_count()) {
  for (const StimulusEntry& entry : entries) {
    require_sensible(entry);
    const StimulusSpread spread = spread_of(entry, mesh, tissue);
    if (entry.into != StimulusEntry::Into::membrane)
      injections_.push_back({{entry.place}, entry.train, spread.nodes, spread.currents});
    if (entry.into == StimulusEntry::Into::extracellular) {
      add(entry.train, {}, {});
    } else {
      add(entry.train, spread.nodes, spread.amplitudes);
    }
    sources_.back().times_threshold = entry.times_threshold;
  }
}

void Stimuli::add(const PulseTrain& train, const std::vector<int>& nodes,
                  const std::vector<double>& amplitudes) {
  const int source = open_inlet(nodes);
  feed(source, amplitudes);
  sources_[source].train = train;
}

int Stimuli::open_inlet(const std::vector<int>& nodes) {
  if (sources_.empty()) total_ = Vector("tawara::stimulus", node_count_);
  Source& source = sources_.emplace_back();
  source.nodes = to_device("tawara::stimulus nodes", nodes);
  source.amplitudes = Vector("tawara::stimulus amplitudes", nodes.size());
  return count(sources_) - 1;
}

void Stimuli::feed(int inlet, const std::vector<double>& currents) {
  copy_to_device(currents, sources_.at(inlet).amplitudes);
  is_stale_ = true;
}

std::vector<Indices> Stimuli::nodes_on() const {
  std::vector<Indices> nodes;
  for (const Source& source : sources_) {
    if (source.share > 0) nodes.push_back(source.nodes);
  }
  return nodes;
}

double Stimuli::next_edge_after(double time) const {
  double next = HUGE_VAL;
  for (const Source& source : sources_) {
    if (source.train) next = std::min(next, source.train->next_edge_after(time));
  }
  return next;
}

void Stimuli::set_threshold(int entry, double threshold) {
  Source& source = sources_.at(entry);
  source.threshold = threshold;
  feed(entry, std::vector(count(source.nodes), source.times_threshold.value() * threshold));
}

void Stimuli::report(Summary& summary) const {
  for (int entry = 0; entry < count(sources_); ++entry) {
    const Source& source = sources_[entry];
    if (!source.times_threshold) continue;
    summary.set({"stimuli", std::to_string(entry), "threshold"}, source.threshold);
    summary.set({"stimuli", std::to_string(entry), "amplitude"}, *source.times_threshold * source.threshold);
  }
}

ConstVector Stimuli::mean_over(double from, double to) {
  bool any_on = false;
  for (Source& source : sources_) {
    const double share = source.train ? source.train->share_of(from, to) : 1;
    is_stale_ |= share != source.share;
    any_on |= share > 0;
    source.share = share;
  }
  if (!any_on) return {};
  if (std::exchange(is_stale_, false)) {
    for (const Source& source : sources_) clear_at(source.nodes, total_);
    for (const Source& source : sources_) {
      if (source.share > 0) add_at(source.share, source.amplitudes, source.nodes, total_);
    }
  }
  return total_;
}

}  // namespace tawara
