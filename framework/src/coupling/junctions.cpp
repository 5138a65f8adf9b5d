#include "tawara/coupling/junctions.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "tawara/geometry/points.hpp"
#include "tawara/mesh/degrees.hpp"
#include "tawara/support/text.hpp"
#include "tawara/threshold/find_thresholds.hpp"

namespace tawara {
namespace {

using Junction = Junctions::Junction;

/// The nodes at which one element ends. Unless the user chooses among them, the root is left out.
std::vector<Junction> own_terminals(const Mesh& network, const Where& where) {
  const std::vector<int> degrees = degrees_of(network);
  Selection chosen = select_nodes(where, network);
  for (const Label& label : network.labels()) {
    if (where || lowercase(label.name) != JunctionSettings::root_label) continue;
    for (const int node : label.nodes) chosen[node] = false;
  }
  std::vector<Junction> terminals;
  for (int node = 0; node < network.owned_node_count(); ++node) {
    if (degrees[node] == 1 && chosen[node])
      terminals.push_back({network.node_id(node), network.position(node), node});
  }
  return terminals;
}

std::vector<Junction> all_terminals(const Mesh& network, const Where& where) {
  const Comm& comm = network.comm();
  const std::vector<Junction> own = own_terminals(network, where);
  std::vector<Junction> all;
  for (int rank = 0; rank < comm.size(); ++rank) {
    std::vector<Junction> theirs = own;
    comm.broadcast(theirs, rank);
    for (Junction& terminal : theirs) terminal.terminal = rank == comm.rank() ? terminal.terminal : -1;
    all.insert(all.end(), theirs.begin(), theirs.end());
  }
  std::sort(all.begin(), all.end(),
            [](const Junction& a, const Junction& b) { return a.terminal_id < b.terminal_id; });
  return all;
}

std::string bounds_text(const Mesh& mesh) {
  return fmt::format("{} to {} mm", to_string(mesh.facts().bounds.low), to_string(mesh.facts().bounds.high));
}

}  // namespace

void JunctionSettings::declare(Parameters& parameters) {
  parameters.add("network", network, "The domain whose terminals make the junctions");
  parameters.add("muscle", muscle, "The domain that they join").defaults_to(Domains::main);
  parameters.add("terminals", terminals,
                 R"(A region of the network; if left out, every terminal but one labeled "root")");
  parameters.add("into", into, "The region of the muscle that junctions may reach; all of it if left out");
  parameters.add("radius", radius, "Of the search for muscle around each terminal")
      .unit("mm")
      .positive()
      .defaults_to(2);
}

Junctions::Junctions(const JunctionSettings& settings, const Domains& domains, Log& log)
    : network_(domains.mesh(settings.network, "network")),
      muscle_(domains.simulated(settings.muscle, "muscle")) {
  if (settings.network == settings.muscle)
    throw InputError("network", "a domain cannot be coupled to itself.");
  if (network_.facts().dimension != 1) {
    throw InputError("network", fmt::format(R"(a network is made of lines, and the mesh of "{}" is {}D.)",
                                            settings.network, network_.facts().dimension));
  }
  junctions_ = all_terminals(network_, settings.terminals);
  if (junctions_.empty()) {
    throw InputError("terminals",
                     fmt::format("no terminal is chosen. The network spans {}.", bounds_text(network_)));
  }
  link_to_muscle(settings);
  drop_unattached();
  if (junctions_.empty()) {
    throw InputError(
        "radius",
        fmt::format("no terminal has a node of the muscle within {:g} mm. The network spans {}, and the "
                    "muscle {}, with a mean edge of {:.3g} mm.",
                    settings.radius, bounds_text(network_), bounds_text(muscle_.mesh()),
                    muscle_.mesh().facts().mean_edge));
  }
  if (unattached_ > 0) {
    log.warn(fmt::format(
        R"({} of the {} terminals of "{}" have no node of the muscle within {:g} mm, and stay sealed.)",
        unattached_, unattached_ + size(), settings.network, settings.radius));
  }
  read_voltage_ = muscle_.reader("v", nodes_);
  voltage_ = Vector("tawara::junction voltage", nodes_.size());
}

void Junctions::link_to_muscle(const JunctionSettings& settings) {
  const Mesh& mesh = muscle_.mesh();
  const Selection allowed = select_nodes(settings.into, mesh);
  require_match(allowed, settings.into, mesh);
  const std::vector<double> capacitances = muscle_.capacitances();
  Points positions;
  for (const Junction& junction : junctions_) positions.push_back(junction.position);
  const PointTree terminals(positions);
  for (int node = 0; node < mesh.owned_node_count(); ++node) {
    if (!allowed[node] || !(capacitances[node] > 0)) continue;
    std::vector<int> near = terminals.within(mesh.position(node), settings.radius + mesh.facts().slack());
    if (near.empty()) continue;
    std::sort(near.begin(), near.end());
    const double share = 1.0 / count(near);
    for (const int junction : near)
      links_.push_back({junction, count(nodes_), share, share * capacitances[node]});
    nodes_.push_back(node);
  }
}

void Junctions::drop_unattached() {
  std::vector<double> nodes(size()), capacitances(size());
  for (const Link& link : links_) {
    nodes[link.junction] += 1;
    capacitances[link.junction] += link.capacitance;
  }
  muscle_.mesh().comm().sum_each(nodes);
  muscle_.mesh().comm().sum_each(capacitances);
  std::vector<Junction> attached;
  std::vector<int> new_numbers;
  for (int k = 0; k < size(); ++k) {
    new_numbers.push_back(count(attached));
    if (nodes[k] == 0) continue;
    attached.push_back(junctions_[k]);
    attached.back().muscle_nodes = nodes[k];
    attached.back().muscle_capacitance = capacitances[k];
  }
  for (Link& link : links_) link.junction = new_numbers[link.junction];
  unattached_ = size() - count(attached);
  junctions_ = std::move(attached);
}

std::vector<double> Junctions::muscle_voltages() const {
  read_voltage_(voltage_);
  const std::vector<double> v = to_host(voltage_);
  std::vector<double> means(size());
  for (const Link& link : links_) means[link.junction] += link.capacitance * v[link.slot];
  muscle_.mesh().comm().sum_each(means);
  for (int k = 0; k < size(); ++k) means[k] /= junctions_[k].muscle_capacitance;
  return means;
}

std::vector<double> Junctions::spread(const std::vector<double>& by_junction) const {
  std::vector<double> at_nodes(nodes_.size());
  for (const Link& link : links_) at_nodes[link.slot] += link.share * by_junction[link.junction];
  return at_nodes;
}

std::vector<int> Junctions::nodes_reached(const std::function<bool(int junction)>& is_chosen) const {
  std::vector<int> nodes;
  for (const Link& link : links_) {
    if (is_chosen(link.junction) && (nodes.empty() || nodes.back() != nodes_[link.slot]))
      nodes.push_back(nodes_[link.slot]);
  }
  return nodes;
}

double Junctions::usual_threshold(double duration) const {
  // Several, since one may lie in a scar.
  constexpr int most_trials = 3;
  std::vector<int> by_size(size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::stable_sort(by_size.begin(), by_size.end(),
                   [&](int a, int b) { return junctions_[a].muscle_nodes < junctions_[b].muscle_nodes; });
  const int trials = std::min(most_trials, size());
  std::vector<Selection> balls;
  for (int trial = 1; trial <= trials; ++trial) {
    Selection& ball = balls.emplace_back(muscle_.mesh().owned_node_count());
    const int tried = by_size[trial * size() / (trials + 1)];
    for (const int node : nodes_reached([&](int k) { return k == tried; })) ball[node] = true;
  }
  try {
    return quantile(thresholds_of(muscle_, balls, duration), 0.5);
  } catch (const InputError& error) {
    throw InputError("times_threshold", error.what());
  }
}

}  // namespace tawara
