#include "tawara/simulation/domain.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/fem/assemble.hpp"
#include "tawara/linear/vectors.hpp"
#include "tawara/plugin/features.hpp"
#include "tawara/support/text.hpp"
#include "tawara/threshold/find_thresholds.hpp"

#include "mesh/subset.hpp"

namespace tawara {
namespace {

/// Far beyond any shock, in mV.
constexpr double voltage_limit = 1e5;

KOKKOS_INLINE_FUNCTION bool is_sound(double v) { return std::abs(v) <= voltage_limit; }

int count_unsound(const ConstVector& v, int size) {
  return sum_over<int>(
      "tawara::check voltage", size, KOKKOS_LAMBDA(int i, int& sum) { sum += is_sound(v(i)) ? 0 : 1; });
}

int count_unsound(const VoltageNews& news) {
  return sum_over<int>(
      "tawara::check voltage", count(news.runs), KOKKOS_LAMBDA(int index, int& sum) {
        const NodeRun run = news.runs(index);
        int unsound = 0;
        for (int node = run.first; node < run.first + run.size; ++node)
          unsound += is_sound(news.v(node)) ? 0 : 1;
        sum += unsound;
      });
}

bool has(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::unique_ptr<Operator> make_operator(const DomainSettings& settings, const Operator::Context& context) {
  const Recipe<Operator>& recipe = settings.spatial_operator;
  if (!recipe.offers(feature::extracellular_space)) {
    const std::string message = fmt::format(R"(needs {}, which the operator "{}" lacks. Use the bidomain.)",
                                            feature::extracellular_space, recipe.type());
    for (const TissueEntry& entry : settings.tissue) {
      if (entry.bath) (*entry.place)["bath"].refuse(message);
    }
    for (const Injection& injection : context.stimuli.injections())
      (*injection.place)["into"].refuse(message);
  }
  return recipe.make(context);
}

struct EntryWithChanges : Placed {
  TissueEntry entry;
  std::optional<CellChanges> cell_changes;

  void declare(Parameters& parameters) {
    entry.declare(parameters);
    parameters.add("cell_changes", cell_changes,
                   "Changes to the cells that are already there, which keep the rest");
  }
};

}  // namespace

Form Codec<TissueEntries>::form() { return Codec<std::vector<EntryWithChanges>>::form(); }

void Codec<TissueEntries>::read(const Input& input, const Declaration& rules, TissueEntries& entries) {
  std::vector<EntryWithChanges> whole;
  Codec<std::vector<EntryWithChanges>>::read(input, rules, whole);
  entries = {};
  for (const EntryWithChanges& item : whole) {
    entries.emplace_back(item.entry).place = item.place;
    entries.cell_changes.push_back(item.cell_changes);
  }
}

void DomainSettings::declare(Parameters& parameters) {
  parameters.add("tissue", tissue, "Cell models and conductivities; later entries override earlier ones")
      .optional();
  parameters.add("operator", spatial_operator, "The spatial equations")
      .defaults_to_json(R"({"include": "defaults/operator"})");
  parameters.add("stimuli", stimuli, "Currents applied to the tissue; they add up").defaults_to_json("[]");
}

DomainSettings DomainSettings::without_stimuli() const {
  DomainSettings settings = *this;
  settings.stimuli.clear();
  return settings;
}

Domain::Domain(const DomainSettings& settings, std::shared_ptr<const Mesh> mesh, Log& log, Holds holds)
    : settings_(settings),
      mesh_(std::move(mesh)),
      tissue_(settings.tissue, *mesh_),
      stimuli_(settings.stimuli, *mesh_, tissue_),
      operator_(make_operator(settings, {*mesh_, tissue_, stimuli_, log})),
      sites_(operator_->sites()),
      v_("tawara::v", sites_.nodes.size() + sites_.ghosts) {
  const bool seeks_threshold = std::any_of(settings.stimuli.begin(), settings.stimuli.end(),
                                           [](const StimulusEntry& entry) { return entry.times_threshold; });
  if (holds == Holds::no_cells && !seeks_threshold) return;
  cells_.emplace(*mesh_, tissue_, sites_, v_, settings.tissue.cell_changes, &log);
  find_thresholds(*this, log);
  if (holds == Holds::no_cells) cells_.reset();
}

std::vector<double> Domain::capacitances() const {
  if (std::vector<double> own = operator_->capacitances(); !own.empty()) return own;
  const auto lumped_mass = [this](int index) {
    const Element element = mesh_->element(index);
    ElementMatrix matrix{};
    add_mass(matrix, element.shape, mesh_->corners(element), tissue_.at_element(index).capacitance(),
             Mass::lumped);
    return matrix;
  };
  return row_sums(*mesh_, {lumped_mass, tissue_.is_uniform()});
}

const Vector& Domain::completed_v() const {
  if (lazy_ != nullptr) lazy_->complete();
  return v_;
}

std::optional<VoltageNews> Domain::news() const { return lazy_ != nullptr ? lazy_->news() : std::nullopt; }

const Vector& Domain::voltage() {
  completed_v();
  if (lazy_ != nullptr) lazy_->lend();
  return v_;
}

ConstVector Domain::nodal_voltage() const {
  return first_of(operator_->at_nodes("v", completed_v()), mesh_->owned_node_count());
}

void Domain::react(double time, const CellStep& step) {
  const Timed timed(timers_.reaction);
  cells().advance(step, stimuli_.mean_over(time, time + step.dt));
}

void Domain::react(double time, double dt, const SubstepRule& rule, std::optional<Scheme> scheme) {
  const Timed timed(timers_.reaction);
  cells().advance(dt, rule, scheme, stimuli_.mean_over(time, time + dt));
}

std::vector<std::string> Domain::potentials_and(const std::vector<std::string>& further) const {
  std::vector<std::string> names = operator_->recordable();
  for (const std::string& name : further) {
    if (!has(names, name)) names.push_back(name);
  }
  return names;
}

Reader Domain::reader(const std::string& name, const std::vector<int>& nodes) const {
  if (lazy_ != nullptr && name == "v") {
    if (Reader direct = lazy_->voltage_reader(nodes)) return direct;
  }
  const std::vector<std::string> of_operator = potentials_and(operator_->recordable_on_request());
  if (has(of_operator, name)) {
    return [this, name, at = to_device("tawara::read nodes", nodes)](const Vector& values) {
      gather(operator_->at_nodes(name, completed_v()), at, values);
    };
  }
  std::vector<std::string> known = keeper_ != nullptr ? keeper_->recordable() : cells().recordable();
  known.insert(known.begin(), of_operator.begin(), of_operator.end());
  if (!has(known, name))
    throw InputError(fmt::format("there is no \"{}\" to record. {}", name, suggestion(name, known)));
  if (keeper_ != nullptr) return keeper_->reader(name, nodes);
  return cells().reader(name, first_sites(nodes));
}

std::vector<int> Domain::first_sites(const std::vector<int>& nodes) const {
  std::vector<int> first_site(mesh_->owned_node_count(), -1);
  for (int site = count(sites_.nodes) - 1; site >= 0; --site) first_site[sites_.nodes[site]] = site;
  return subset(first_site, nodes);
}

void Domain::require_sound(double time) const {
  const Comm& comm = mesh_->comm();
  const ConstVector owned = first_of(v_, count(sites_.nodes));
  const std::optional<VoltageNews> moved = news();
  if (!comm.any((moved ? count_unsound(*moved) : count_unsound(completed_v(), count(owned))) > 0)) return;
  completed_v();

  // Diffusion has already spread the harm to V next door, so a cell with a broken state is the better
  // witness.
  std::vector<std::pair<int, std::string>> broken;
  if (cells_) broken = cells_->broken_states();
  if (keeper_ != nullptr) broken = keeper_->broken_states();
  const std::vector<double> v = to_host(owned);
  const bool blames_state = comm.any(!broken.empty());
  // The one of least id, so that the message is the same on any number of ranks.
  int site = count(v);
  std::string states;
  const auto consider = [&](int witness, const std::string& names) {
    if (site < count(v) && sites_.ids[site] < sites_.ids[witness]) return;
    site = witness;
    states = names;
  };
  for (const auto& [witness, names] : broken) consider(witness, names);
  for (int witness = 0; witness < count(v) && !blames_state; ++witness) {
    if (!is_sound(v[witness])) consider(witness, {});
  }
  std::string message;
  if (site < count(v)) {
    message = fmt::format(
        "the solution blew up at t = {:g} ms, at {}: {}. Try a shorter dt or a weaker stimulus.", time,
        describe_node(sites_.nodes[site]),
        blames_state ? "no longer finite in state " + states : fmt::format("state V is {:g} mV", v[site]));
  }
  comm.broadcast(message,
                 comm.rank_of_min(site < count(v) ? static_cast<double>(sites_.ids[site]) : HUGE_VAL));
  throw RunError(message);
}

std::string Domain::describe_node(int node) const {
  return fmt::format("node {} at {} mm", mesh_->node_id(node), to_string(mesh_->position(node)));
}

void Domain::save_or_load(Archive& archive) {
  save_or_load_vector(archive, "v", sites_.ids, completed_v());
  if (cells_) cells_->save_or_load_as("cells", archive);
  operator_->save_or_load_as("operator", archive);
}

}  // namespace tawara
