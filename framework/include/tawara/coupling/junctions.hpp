#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tawara/coupling/coupling.hpp"

namespace tawara {

/// The keys that say where a network meets muscle.
struct JunctionSettings {
  /// A terminal with this label is where the network begins.
  static constexpr const char* root_label = "root";

  std::string network;
  std::string muscle;
  Where terminals;
  Where into;
  double radius = 0;

  void declare(Parameters& parameters);
};

/// Each terminal of a network, with the ball of muscle nodes around it. Every rank knows every junction, in
/// the order of the terminals' ids. A node that several terminals reach is shared equally among them.
class Junctions {
 public:
  struct Junction {
    GlobalId terminal_id = 0;
    Vec3 position;
    int terminal = -1;  // its node, on the rank that owns it
    double muscle_nodes = 0;
    double muscle_capacitance = 0;  // in the unit of `Operator::capacitances`
  };

  /// Warns of terminals that reach no muscle, and throws InputError if none does.
  Junctions(const JunctionSettings& settings, const Domains& domains, Log& log);

  const std::vector<Junction>& all() const { return junctions_; }
  int size() const { return count(junctions_); }
  int unattached_terminals() const { return unattached_; }

  const Mesh& network() const { return network_; }
  Domain& muscle() const { return muscle_; }

  /// The owned nodes that any junction reaches.
  const std::vector<int>& muscle_nodes() const { return nodes_; }

  /// For each junction, V in its ball, averaged by capacitance. Collective.
  std::vector<double> muscle_voltages() const;

  /// For each of `muscle_nodes`, the mean of a value over the junctions that reach it. So a current per
  /// capacitance of each ball becomes one at the nodes that carries the same charge.
  std::vector<double> spread(const std::vector<double>& by_junction) const;

  /// The owned nodes of the muscle that the chosen junctions reach.
  std::vector<int> nodes_reached(const std::function<bool(int junction)>& is_chosen) const;

  /// In uA/uF, of a pulse to one junction's muscle: the median of a few junctions of middling size. Throws
  /// InputError about "times_threshold" if none of them can start a wave. Collective.
  double usual_threshold(double duration) const;

 private:
  struct Link {
    int junction;
    int slot;  // in `nodes_`
    double share;
    double capacitance;
  };

  void link_to_muscle(const JunctionSettings& settings);
  void drop_unattached();

  const Mesh& network_;
  Domain& muscle_;
  std::vector<Junction> junctions_;
  int unattached_ = 0;
  std::vector<int> nodes_;
  std::vector<Link> links_;
  Reader read_voltage_;
  Vector voltage_;
};

}  // namespace tawara
