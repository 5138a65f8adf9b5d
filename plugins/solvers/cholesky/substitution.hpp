#pragma once

#include "tawara/support/kokkos.hpp"

#include "factors.hpp"

namespace tawara::cholesky {

/// Where the factors live. The vectors, like the cells, are always on the default device.
enum class Placement { host, hybrid, device };

class Substitution {
 public:
  virtual ~Substitution() = default;

  /// The two may be the same vector.
  virtual void solve(const ConstVector& rhs, const Vector& x) const = 0;
};

/// Far from a wave, products in single precision would be subnormal, which is many times slower. Entries and
/// values below these, which are far below its rounding, are zero instead.
inline constexpr float least_entry = 1e-12F, least_value = 1e-25F;

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real flushed(Real value, float least) {
  if constexpr (std::is_same_v<Real, float>) return std::abs(value) < least ? 0 : value;
  return value;
}

template <class Real>
std::vector<Real> entries_of(const Triangle& triangle) {
  std::vector<Real> entries;
  for (const double value : triangle.values)
    entries.push_back(flushed(static_cast<Real>(value), least_entry));
  return entries;
}

template <class Real, class Memory, class T>
Kokkos::View<Real*, Memory> placed(const char* label, const std::vector<T>& values) {
  std::vector<Real> converted(values.begin(), values.end());
  const Kokkos::View<Real*, Memory> view(std::string(label), values.size());
  Kokkos::deep_copy(view, Kokkos::View<Real*, Kokkos::HostSpace>(converted.data(), converted.size()));
  return view;
}

/// One row of a triangular solve, in place.
template <class Real, class Memory, bool Backward>
struct SweepRow {
  Kokkos::View<const int*, Memory> starts, columns;
  Kokkos::View<const Real*, Memory> values, inverse_pivots;
  Kokkos::View<Real*, Memory> x;

  SweepRow(const Factors& factors, const Triangle& triangle, const Kokkos::View<Real*, Memory>& work)
      : starts(placed<int, Memory>("cholesky::starts", triangle.starts)),
        columns(placed<int, Memory>("cholesky::columns", triangle.columns)),
        values(placed<Real, Memory>("cholesky::entries", entries_of<Real>(triangle))),
        x(work) {
    if constexpr (Backward) inverse_pivots = placed<Real, Memory>("cholesky::pivots", factors.inverse_pivots);
  }

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int row) const {
    Real sum = x(row);
    if constexpr (Backward) sum *= inverse_pivots(row);
    for (int k = starts(row), last = starts(row + 1); k < last; ++k) sum -= values(k) * x(columns(k));
    x(row) = flushed(sum, least_value);
  }
};

/// The forward and backward sweeps, in the precision of `Real`.
template <class Real, Placement Where>
class PlacedSubstitution final : public Substitution {
 public:
  using Memory = std::conditional_t<Where == Placement::device, Device::memory_space, Kokkos::HostSpace>;

  explicit PlacedSubstitution(const Factors& factors)
      : order_(to_device("cholesky::order", factors.order)),
        scales_(to_device("cholesky::scales", factors.scales)),
        levels_(factors.levels),
        ordered_("cholesky::ordered", factors.order.size()),
        work_(work_for(ordered_)),
        forward_(factors, factors.lower, work_),
        backward_(factors, factors.upper, work_) {}

  void solve(const ConstVector& rhs, const Vector& x) const override {
    const Indices order = order_;
    const ConstVector scales = scales_;
    const Array<Real> ordered = ordered_;
    for_each(
        "cholesky::load", count(order), KOKKOS_LAMBDA(int row) {
          ordered(row) = flushed(static_cast<Real>(scales(row) * rhs(order(row))), least_value);
        });
    Kokkos::deep_copy(work_, ordered);
    sweep();
    Kokkos::deep_copy(ordered, work_);
    for_each(
        "cholesky::unload", count(order),
        KOKKOS_LAMBDA(int row) { x(order(row)) = scales(row) * ordered(row); });
  }

 private:
  /// The hybrid has memory of its own even where the device is the host. The others copy nothing.
  static Kokkos::View<Real*, Memory> work_for(const Array<Real>& ordered) {
    if constexpr (Where == Placement::hybrid) {
      return Kokkos::View<Real*, Memory>("cholesky::on the host", ordered.size());
    } else {
      return Kokkos::create_mirror_view(Memory(), ordered);
    }
  }

  void sweep() const {
    if constexpr (Where == Placement::device) {
      const auto rows_of = [&](int level) {
        return Kokkos::RangePolicy<Device, Kokkos::IndexType<int>>(levels_[level], levels_[level + 1]);
      };
      for (int level = 1; level < count(levels_) - 1; ++level)
        Kokkos::parallel_for("cholesky::forward", rows_of(level), forward_);
      for (int level = count(levels_) - 2; level >= 0; --level)
        Kokkos::parallel_for("cholesky::backward", rows_of(level), backward_);
    } else {
      const int size = levels_.back();
      for (int row = levels_[1]; row < size; ++row) forward_(row);
      for (int row = size - 1; row >= 0; --row) backward_(row);
    }
  }

  Indices order_;
  ConstVector scales_;
  std::vector<int> levels_;
  Array<Real> ordered_;
  Kokkos::View<Real*, Memory> work_;
  SweepRow<Real, Memory, false> forward_;
  SweepRow<Real, Memory, true> backward_;
};

}  // namespace tawara::cholesky
