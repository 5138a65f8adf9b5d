#include "single_matrix.hpp"

#include <algorithm>
#include <cstring>
#include <map>

#ifdef __AVX512F__
#include <immintrin.h>
#endif

#include "tawara/cells/pack.hpp"

namespace tawara::amg {
namespace {

using Slice = SingleMatrix::Slice;

/// A host thread takes a whole slice in one SIMD register; a device thread takes one row.
constexpr int lanes = 2 * cell::lanes;
constexpr int height = device_is_host ? lanes : 32;
using Register = float __attribute__((vector_size(4 * lanes)));

[[maybe_unused]] Register load(const float* from) {
  Register values;
  std::memcpy(&values, from, sizeof values);
  return values;
}

[[maybe_unused]] Register load_at(const float* from, const int* at) {
#if defined(__AVX512F__)
  return _mm512_mask_i32gather_ps(Register(), 0xffff, _mm512_loadu_si512(at), from, sizeof(float));
#else
  Register values{};
  for (int lane = 0; lane < lanes; ++lane) values[lane] = from[at[lane]];
  return values;
#endif
}

/// A template, since nvcc checks even a discarded call to the host unless it depends on a parameter.
template <bool by_slices = device_is_host>
struct Product {
  const Slice* slices;
  const int* columns;
  const float *values, *x, *u, *v;
  float a, b, c;
  float* y;

  KOKKOS_FUNCTION void operator()(int item) const {
    if constexpr (by_slices) {
      multiply_slice(slices[item], item * height);
    } else {
      multiply_row(slices[item / height], item);
    }
  }

  KOKKOS_FUNCTION void multiply_row(const Slice& slice, int row) const {
    float sum = 0;
    for (int term = 0, at = row % height; term < slice.terms; ++term, at += height) {
      const int column =
          slice.banded ? columns[slice.columns + term] + row % height : columns[slice.columns + at];
      sum += values[slice.values + at] * x[column];
    }
    y[row] = a * sum + b * u[row] + c * v[row];
  }

  void multiply_slice(const Slice& slice, int first) const {
    const int* column = columns + slice.columns;
    const float* value = values + slice.values;
    Register sum{};
    if (slice.banded) {
      for (int term = 0; term < slice.terms; ++term)
        sum += load(value + term * height) * load(x + column[term]);
    } else {
      for (int at = 0; at < slice.terms * height; at += height)
        sum += load(value + at) * load_at(x, column + at);
    }
    sum = a * sum + b * load(u + first) + c * load(v + first);
    std::memcpy(y + first, &sum, sizeof sum);
  }
};

struct Slices {
  std::vector<Slice> slices;
  std::vector<int> columns;
  std::vector<float> values;
  std::map<std::vector<float>, std::size_t> shared;

  void add(const SparseMatrix& matrix, int first) {
    const auto each_entry = [&](const auto& visit) {
      for (int row = first; row < std::min(first + height, matrix.row_count()); ++row) {
        for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
          visit(row - first, static_cast<int>(k - matrix.starts[row]), matrix.columns[k], matrix.values[k]);
      }
    };
    int longest = 0;
    std::vector<int> bands;
    each_entry([&](int lane, int term, int column, double /*value*/) {
      longest = std::max(longest, term + 1);
      bands.push_back(column - lane);
    });
    std::sort(bands.begin(), bands.end());
    bands.erase(std::unique(bands.begin(), bands.end()), bands.end());

    const bool banded = count(bands) <= 2 * longest && (bands.empty() || bands[0] >= 0);
    std::vector<float> own((banded ? count(bands) : longest) * height);
    std::vector<int> at = banded ? bands : std::vector<int>(own.size());
    each_entry([&](int lane, int term, int column, double value) {
      if (banded)
        term = static_cast<int>(std::lower_bound(bands.begin(), bands.end(), column - lane) - bands.begin());
      if (!banded) at[term * height + lane] = column;
      own[term * height + lane] = static_cast<float>(value);
    });
    slices.push_back({columns.size(), store(own, banded), count(own) / height, banded});
    columns.insert(columns.end(), at.begin(), at.end());
  }

  std::size_t store(const std::vector<float>& own, bool may_recur) {
    constexpr std::size_t most_shared = 4096;
    if (const auto found = shared.find(own); found != shared.end()) return found->second;
    if (may_recur && shared.size() < most_shared) shared.emplace(own, values.size());
    values.insert(values.end(), own.begin(), own.end());
    return values.size() - own.size();
  }
};

Indices all_of(const GhostLinks& links, std::vector<int> GhostLink::*side) {
  std::vector<int> all;
  for (const GhostLink& link : links) all.insert(all.end(), (link.*side).begin(), (link.*side).end());
  return to_device("amg::traded entries", all);
}

/// The same links for a vector of only what is sent, followed by what is received.
GhostLinks packed(GhostLinks links) {
  int next = 0;
  for (const auto side : {&GhostLink::send, &GhostLink::receive}) {
    for (GhostLink& link : links) {
      for (int& index : link.*side) index = next++;
    }
  }
  return links;
}

void trade(const Singles& x, const Indices& sent, const Indices& received, const Vector& traded, Halo& halo) {
  const int first = count(sent);
  for_each(
      "amg::pack", first, KOKKOS_LAMBDA(int i) { traded(i) = x(sent(i)); });
  halo.update(traded);
  for_each(
      "amg::unpack", count(received),
      KOKKOS_LAMBDA(int i) { x(received(i)) = static_cast<float>(traded(first + i)); });
}

}  // namespace

SingleMatrix::SingleMatrix(const LinkedMatrix& source, const Comm& comm)
    : column_count_(count(source.matrix.column_ids)),
      sent_(all_of(source.links, &GhostLink::send)),
      received_(all_of(source.links, &GhostLink::receive)),
      traded_("amg::traded", count(sent_) + count(received_)),
      halo_(comm, packed(source.links)) {
  Slices all;
  for (int first = 0; first < source.matrix.row_count(); first += height) all.add(source.matrix, first);
  slices_ = to_device("amg::slices", all.slices);
  columns_ = to_device("amg::columns", all.columns);
  values_ = to_device("amg::values", all.values);
}

int SingleMatrix::room_for(int entries) { return entries + height; }

void SingleMatrix::apply(Term ax, Term bu, Term cv, const Singles& y) {
  if (count(traded_) > 0) trade(ax.vector, sent_, received_, traded_, halo_);
  for_each("amg::product", count(slices_) * (device_is_host ? 1 : height),
           Product<>{slices_.data(), columns_.data(), values_.data(), ax.vector.data(), bu.vector.data(),
                     cv.vector.data(), ax.factor, bu.factor, cv.factor, y.data()});
}

}  // namespace tawara::amg
