#include "held_voltage.hpp"

#include <algorithm>
#include <cmath>

#include "tawara/linear/vectors.hpp"

namespace tawara::automatic {
namespace {

struct Hold {
  /// A host thread takes a block of sites, whose test vectorizes.
  static constexpr int block = device_is_host ? 16 : 1;

  double unit, dt;
  double least_change;  // so that tissue at rest costs nothing
  int alignment, sites;
  bool all;
  const Strides::Level *levels, *stable_levels;
  const double *v, *rate, *drift;
  double* held;

  KOKKOS_FUNCTION void operator()(int item) const {
    const int first = item * block;
    if (first + block <= sites) return hold_all(first, block);
    hold_all(first, sites - first);
  }

  KOKKOS_FORCEINLINE_FUNCTION void hold_all(int first, int size) const {
    using singles::greater, singles::lesser;
    std::uint8_t due = 0;
    for (int i = first; i < first + size; ++i) due |= static_cast<std::uint8_t>(is_due(i));
    if (due == 0) return;
    double next[block];
    for (int k = 0; k < size; ++k) {
      const int i = first + k;
      const int level = lesser(lesser(greater(+levels[i], 0), +stable_levels[i]), alignment);
      const double middle = v[i] + greater(unit * (1 << level), dt) / 2 * (drift[i] + rate[i]);
      const bool is_close = std::abs(middle - held[i]) < least_change;
      next[k] = is_due(i) ? (is_close ? held[i] : middle) : held[i];
    }
    for (int k = 0; k < size; ++k) held[first + k] = next[k];
  }

  KOKKOS_FORCEINLINE_FUNCTION bool is_due(int i) const {
    return all | (levels[i] != Strides::idle) | (stable_levels[i] <= alignment);
  }
};

}  // namespace

HeldVoltage::HeldVoltage(Domain& domain, const Schedule& schedule)
    : schedule_(schedule),
      ids_(domain.sites().ids),
      v_(domain.voltage()),
      map_(domain.spatial_operator().incremental_diffusion()) {
  if (map_ == nullptr) return;
  const StepLimits& limits = schedule.limits();
  std::vector<Strides::Level> levels;
  double renewals = 0;  // in a unit, away from any wave
  for (const float decay : map_->norms_by_row()) {
    const double longest = std::min(stable_stiffness / decay, limits.longest);
    levels.push_back(static_cast<Strides::Level>(std::ilogb(std::max(1.0, longest / limits.front))));
    renewals += std::ldexp(1, -levels.back());
  }
  const Comm& comm = domain.mesh().comm();
  if (2 * comm.sum(renewals) > comm.sum(count(ids_))) {
    map_ = nullptr;
    return;
  }
  stable_levels_ = to_device("auto::stable levels", levels);
  held_ = Vector("auto::held v", v_.size());
}

void HeldVoltage::find_drift(double dt, const Motion& motion) {
  const Schedule::Now& now = schedule_.now();
  const Hold hold{now.unit,
                  dt,
                  holds_ ? 1e-5 * schedule_.limits().change : 0,
                  now.alignment,
                  count(ids_),
                  !holds_,
                  schedule_.levels().data(),
                  stable_levels_.data(),
                  v_.data(),
                  motion.rate.data(),
                  motion.drift.data(),
                  held_.data()};
  for_each("auto::hold", (hold.sites + Hold::block - 1) / Hold::block, hold);
  map_->renew(held_, motion.drift, !holds_ || !has_multiplied_);
  holds_ = has_multiplied_ = true;
}

void HeldVoltage::save_or_load(Archive& archive) {
  if (!pays()) return;
  save_or_load_vector(archive, "v", ids_, held_);
  holds_ = true;
  if (archive.is_loading()) has_multiplied_ = false;
}

}  // namespace tawara::automatic
