#include "electrodes.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace tawara::bidomain {
namespace {

/// Times at which some pulse begins or ends. Trains that go on are followed for many pulses from wherever one
/// of them starts or stops; any that are out of step show it long before.
std::vector<double> edges_of(const std::vector<Injection>& injections) {
  constexpr int followed = 2000;
  std::set<double> changes, edges;
  for (const Injection& injection : injections) {
    const PulseTrain& train = injection.train;
    changes.insert(train.start);
    changes.insert(train.start + (train.pulses.value_or(1) - 1) * train.period.value_or(0) + train.duration);
  }
  for (const double change : changes) {
    double time = change;
    for (int k = 0; k < followed && std::isfinite(time); ++k) {
      edges.insert(time);
      double next = HUGE_VAL;
      for (const Injection& injection : injections)
        next = std::min(next, injection.train.next_edge_after(time));
      time = next;
    }
  }
  return {edges.begin(), edges.end()};
}

[[noreturn]] void refuse(const Injection& injection, double net, double time, GlobalId node) {
  injection.place->refuse(fmt::format(
      "at t = {:g} ms the stimuli put a net {:.4g} uA into the part of the mesh that holds node {}, and it "
      "has "
      "no way back. Give the operator a "
      R"("ground" there, or balance it at all times with an extracellular stimulus of the opposite "current".)",
      time, net, node));
}

void require_balance(const std::vector<Injection>& injections, const FloatingParts& parts, const Comm& comm) {
  std::vector<std::vector<double>> totals;  // of each injection, in each part
  std::set<int> reached;
  for (const Injection& injection : injections) {
    std::vector<double>& total = totals.emplace_back(parts.size());
    for (int k = 0; k < count(injection.nodes); ++k) {
      if (const int part = parts.part_of(injection.nodes[k]); part >= 0) total[part] += injection.currents[k];
    }
    comm.sum_each(total);
    for (int part = 0; part < parts.size(); ++part) {
      if (total[part] != 0) reached.insert(part);
    }
  }
  constexpr double rounding = 1e-9;
  const std::vector<double> edges = edges_of(injections);
  for (int k = 1; k < count(edges); ++k) {
    const double from = edges[k - 1], to = edges[k];
    if (to - from <= rounding * to) continue;
    for (const int part : reached) {
      double net = 0, largest = 0;
      int culprit = 0;
      for (int j = 0; j < count(injections); ++j) {
        const double current = injections[j].train.share_of(from, to) * totals[j][part];
        net += current;
        if (std::abs(current) > largest) culprit = j;
        largest = std::max(largest, std::abs(current));
      }
      if (std::abs(net) <= 1e-6 * largest) continue;
      refuse(injections[culprit], net, from, parts.first_id(part));
    }
  }
}

}  // namespace

Electrodes::Electrodes(const std::vector<Injection>& injections, const FloatingParts& parts, const Mesh& mesh)
    : injections_(injections),
      shares_(injections.size()),
      currents_("bidomain::currents", mesh.owned_node_count()) {
  require_balance(injections, parts, mesh.comm());
}

bool Electrodes::cover(double from, double to) {
  bool changed = false;
  for (int k = 0; k < count(shares_); ++k) {
    const double share = injections_[k].train.share_of(from, to);
    changed |= std::exchange(shares_[k], share) != share;
  }
  if (changed) add_up();
  return changed;
}

void Electrodes::add_up() {
  std::vector<double> sums(count(currents_));
  for (int k = 0; k < count(shares_); ++k) {
    const Injection& injection = injections_[k];
    for (int j = 0; j < count(injection.nodes); ++j)
      sums[injection.nodes[j]] += shares_[k] * injection.currents[j];
  }
  copy_to_device(sums, currents_);
}

void Electrodes::save_or_load(Archive& archive) {
  archive.shared("shares", shares_);
  add_up();
}

}  // namespace tawara::bidomain
