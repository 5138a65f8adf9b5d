#include "point_sampler.hpp"

#include <utility>

#include <fmt/core.h>

namespace tawara::probes {

PointSampler::PointSampler(const Domain& domain, const Named<Vec3>& points,
                           const std::vector<std::string>& quantities, Log& log)
    : comm_(domain.mesh().comm()) {
  if (points.empty()) throw InputError("points", R"(needs at least one point, like {"P1": [0, 0, 0]}.)");
  std::vector<Vec3> positions;
  for (const auto& point : points) positions.push_back(point.second);
  locations_ = locate(domain.mesh(), positions);

  std::vector<int> nodes;
  for (int index = 0; index < count(points); ++index) {
    const Location& location = locations_[index];
    const std::string probe =
        fmt::format("the probe \"{}\" at {}", points[index].first, to_string(positions[index]));
    if (std::isinf(location.distance)) {
      throw InputError("points", fmt::format("{} is outside the mesh, which spans {}.", probe,
                                             to_string(domain.mesh().facts().bounds)));
    }
    if (location.distance > 0)
      log.note(fmt::format("{} is moved {:.3g} mm onto the mesh", probe, location.distance));
    std::vector<double> weights(2);  // of nodes with no cells, and with
    for (int k = 0; k < count(location.nodes); ++k)
      weights[domain.tissue().has_cells(location.nodes[k]) ? 1 : 0] += location.weights[k];
    if (domain.tissue().has_bath()) comm_.sum_each(weights);
    constexpr double negligible = 1e-6;
    if (std::min(weights[0], weights[1]) > negligible)
      log.warn(
          fmt::format("{} lies between tissue and bath, so all but its phi_e is mixed with zeros.", probe));
    nodes.insert(nodes.end(), location.nodes.begin(), location.nodes.end());
  }
  node_count_ = count(nodes);
  for (const std::string& quantity : quantities) readers_.push_back(domain.reader(quantity, nodes));
  held_ = Vector("probes::held values", nodes.size() * quantities.size() * capacity);
}

void PointSampler::take(double time, bool all) {
  int start = count(times_) * count(readers_) * node_count_;
  for (const Reader& read : readers_) {
    read(Kokkos::subview(held_, Kokkos::make_pair(start, start + node_count_)));
    start += node_count_;
    if (!all) break;
  }
  times_.push_back(time);
}

std::vector<Sample> PointSampler::collect() {
  const std::vector<double> held = to_host(held_);
  auto next = held.begin();
  std::vector<double> sums;
  for (int reading = 0; reading < count(times_) * count(readers_); ++reading) {
    for (const Location& location : locations_) {
      double& sum = sums.emplace_back();
      for (const double weight : location.weights) sum += weight * *next++;
    }
  }
  comm_.sum_each(sums);

  std::vector<Sample> samples;
  const std::ptrdiff_t width = std::ptrdiff_t{count(readers_)} * count(locations_);
  auto first = sums.begin();
  for (const double time : std::exchange(times_, {})) {
    samples.push_back({time, {first, first + width}});
    first += width;
  }
  return samples;
}

}  // namespace tawara::probes
