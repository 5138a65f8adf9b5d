#pragma once

// The one header that includes Kokkos, and the place for whatever differs between its versions.

#include <string>
#include <utility>
#include <vector>

#include <Kokkos_Core.hpp>

#include "tawara/config.hpp"
#include "tawara/support/index.hpp"

static_assert(KOKKOS_VERSION == TAWARA_KOKKOS_VERSION, "this is not the Kokkos that Tawara was built with");

namespace tawara {

using Device = Kokkos::DefaultExecutionSpace;
inline constexpr bool device_is_host = Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible;

template <class T>
using Array = Kokkos::View<T*, Device::memory_space>;
using Vector = Array<double>;
using ConstVector = Array<const double>;
using Indices = Array<const int>;

template <class T>
int count(const Array<T>& array) {
  return static_cast<int>(array.extent(0));
}

template <class Kernel>
void for_each(const char* label, int size, const Kernel& kernel) {
  Kokkos::parallel_for(label, Kokkos::RangePolicy<Device, Kokkos::IndexType<int>>(0, size), kernel);
}

/// For items of very different cost: a host's threads take `chunk` of them at a time, as each comes free.
template <class Space = Device, class Kernel>
void for_each_uneven(const char* label, int size, int chunk, const Kernel& kernel) {
  using Policy = Kokkos::RangePolicy<Space, Kokkos::IndexType<int>, Kokkos::Schedule<Kokkos::Dynamic>>;
  Kokkos::parallel_for(label, Policy(0, size, Kokkos::ChunkSize(chunk)), kernel);
}

/// The kernel takes an index and a running total.
template <class T, class Kernel>
T sum_over(const char* label, int size, const Kernel& kernel) {
  T total = 0;
  Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Device, Kokkos::IndexType<int>>(0, size), kernel, total);
  return total;
}

template <class T>
Array<T> first_of(const Array<T>& array, int size) {
  return Kokkos::subview(array, Kokkos::make_pair(0, size));
}

/// Fills the start of an array.
template <class T>
void copy_to_device(const std::vector<T>& values, const Array<T>& array) {
  Kokkos::deep_copy(Kokkos::subview(array, Kokkos::make_pair(std::size_t{0}, values.size())),
                    Kokkos::View<const T*, Kokkos::HostSpace>(values.data(), values.size()));
}

template <class T>
Array<T> to_device(const std::string& label, const std::vector<T>& values) {
  const Array<T> array(label, values.size());
  copy_to_device(values, array);
  return array;
}

template <class T>
std::vector<std::remove_const_t<T>> to_host(const Array<T>& array) {
  std::vector<std::remove_const_t<T>> values(array.extent(0));
  Kokkos::deep_copy(Kokkos::View<std::remove_const_t<T>*, Kokkos::HostSpace>(values.data(), values.size()),
                    array);
  return values;
}

}  // namespace tawara
