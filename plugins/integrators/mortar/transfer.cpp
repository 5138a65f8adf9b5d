#include "transfer.hpp"

#include <algorithm>
#include <numeric>

namespace tawara::mortar {
namespace {

std::vector<double> moved(const std::vector<double>& values, const Layout& from, const Layout& to) {
  const Decomposition& parts = from.parts();
  const Lattice fine = parts.nodes(true), coarse = parts.nodes(false);
  std::vector<double> result(to.size());
  for (const int subdomain : parts.own()) {
    const double* before = &values[from.start(subdomain)];
    double* after = &result[to.start(subdomain)];
    if (from.is_refined(subdomain) == to.is_refined(subdomain)) {
      std::copy_n(before, to.nodes(subdomain).size(), after);
    } else if (to.is_refined(subdomain)) {
      for (int node = 0; node < fine.size(); ++node)
        after[node] = interpolate(coarse, parts.halvings(), fine.at(node), before);
    } else {
      for (int node = 0; node < coarse.size(); ++node)
        after[node] = before[fine.index((1 << parts.halvings()) * coarse.at(node))];
    }
  }
  return result;
}

}  // namespace

Potentials transferred(const Potentials& potentials, const Layout& from, const Layout& to,
                       const Blocks& blocks) {
  const std::vector<double> before = to_host(potentials.v);
  std::vector<double> after = moved(before, from, to);
  for (const int subdomain : from.parts().own()) {
    if (!from.is_refined(subdomain) || to.is_refined(subdomain)) continue;
    const std::vector<double>&fine = blocks.capacitances(subdomain, true),
          &coarse = blocks.capacitances(subdomain, false);
    double* v = &after[to.start(subdomain)];
    const double lost = std::inner_product(fine.begin(), fine.end(), &before[from.start(subdomain)], 0.0) -
                        std::inner_product(coarse.begin(), coarse.end(), v, 0.0);
    const double shift = lost / std::accumulate(coarse.begin(), coarse.end(), 0.0);
    for (int node = 0; node < count(coarse); ++node) v[node] += shift;
  }
  Potentials result{to_device("mortar::v", after), {}};
  for (int age = 0; age < Potentials::remembered; ++age)
    result.changes[age] = to_device("mortar::change", moved(to_host(potentials.changes[age]), from, to));
  return result;
}

}  // namespace tawara::mortar
