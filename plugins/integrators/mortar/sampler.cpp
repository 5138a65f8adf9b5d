#include "sampler.hpp"

namespace tawara::mortar {

std::vector<Stretch> stretches_of(const std::vector<int>& nodes, const Mesh& mesh,
                                  const Decomposition& parts) {
  std::vector<Stretch> stretches;
  GlobalId expected = -1;
  for (int k = 0; k < count(nodes); ++k) {
    const GlobalId id = mesh.node_id(nodes[k]);
    if (id == expected && stretches.back().start.at[0] + stretches.back().size < parts.side(true)) {
      ++stretches.back().size;
    } else {
      stretches.push_back({k, 1, parts.spot_of(id)});
    }
    expected = id + 1;
  }
  return stretches;
}

void Sampler::arrange(const Layout& layout) {
  const Decomposition& parts = layout.parts();
  fine_ = parts.nodes(true);
  coarse_ = parts.nodes(false);
  halvings_ = parts.halvings();
  std::vector<int> subdomains;
  for (int subdomain = 0; subdomain < parts.size(); ++subdomain)
    subdomains.insert(subdomains.end(), {layout.start(subdomain), layout.is_refined(subdomain) ? 1 : 0});
  subdomains_ = to_device("mortar::subdomains", subdomains);
}

void Sampler::sample(const ConstVector& values, const Array<const Stretch>& stretches,
                     const Vector& samples) const {
  const Lattice fine = fine_, coarse = coarse_;
  const int halvings = halvings_;
  const Indices subdomains = subdomains_;
  for_each(
      "mortar::sample", count(stretches), KOKKOS_LAMBDA(int index) {
        const Stretch stretch = stretches(index);
        const double* block = &values(subdomains(2 * stretch.start.subdomain));
        double* out = &samples(stretch.first);
        Triple at = stretch.start.at;
        if (subdomains(2 * stretch.start.subdomain + 1) == 1) {
          for (int k = 0; k < stretch.size; ++k) out[k] = block[fine.index(at) + k];
        } else {
          for (int k = 0; k < stretch.size; ++k, ++at[0]) out[k] = interpolate(coarse, halvings, at, block);
        }
      });
}

}  // namespace tawara::mortar
