#include "leads.hpp"

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

namespace tawara::ecg {
namespace {

int index_of(const std::string& name, const Named<Vec3>& electrodes) {
  for (int index = 0; index < count(electrodes); ++index) {
    if (lowercase(electrodes[index].first) == lowercase(name)) return index;
  }
  return -1;
}

}  // namespace

std::vector<Lead> standard_leads(const Named<Vec3>& electrodes) {
  const int ra = index_of("RA", electrodes), la = index_of("LA", electrodes), ll = index_of("LL", electrodes);
  if (std::min({ra, la, ll}) < 0) return {};
  std::vector<Lead> leads{{"I", {{la, 1}, {ra, -1}}},
                          {"II", {{ll, 1}, {ra, -1}}},
                          {"III", {{ll, 1}, {la, -1}}},
                          {"aVR", {{ra, 1}, {la, -0.5}, {ll, -0.5}}},
                          {"aVL", {{la, 1}, {ra, -0.5}, {ll, -0.5}}},
                          {"aVF", {{ll, 1}, {ra, -0.5}, {la, -0.5}}}};
  for (Lead& lead : leads) lead.is_of_limbs = true;
  // The chest leads are against Wilson's central terminal, the mean of the three limbs.
  constexpr double limb = -1.0 / 3;
  for (const char* name : {"V1", "V2", "V3", "V4", "V5", "V6"}) {
    const int chest = index_of(name, electrodes);
    if (chest >= 0) leads.push_back({name, {{chest, 1}, {ra, limb}, {la, limb}, {ll, limb}}});
  }
  return leads;
}

Lead bipolar_lead(const std::string& name, const std::vector<std::string>& poles,
                  const Named<Vec3>& electrodes) {
  if (poles.size() != 2)
    throw InputError("leads", fmt::format("\"{}\" must name two electrodes, the positive one first.", name));
  Lead lead{name, {}};
  for (const std::string& pole : poles) {
    lead.terms.emplace_back(index_of(pole, electrodes), lead.terms.empty() ? 1 : -1);
    if (lead.terms.back().first >= 0) continue;
    std::vector<std::string> names;
    for (const auto& electrode : electrodes) names.push_back(electrode.first);
    throw InputError("leads", fmt::format("there is no electrode \"{}\". {}", pole, suggestion(pole, names)));
  }
  return lead;
}

}  // namespace tawara::ecg
