#include "linear/stale_slices.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tawara {
namespace {

/// A line of the cache.
constexpr int group_columns = 8;

int groups_of(int columns) { return (columns + group_columns - 1) / group_columns; }

template <class Visit>
void each_column(const SlicedMatrix& pattern, const Slice& slice, int height, int rows, const Visit& visit) {
  // A row whose diagonal is not stored still reads its own x.
  for (int row = slice.first_row; row < std::min(rows, slice.first_row + height * slice.copies); ++row)
    visit(row);
  for (int term = 0; term < slice.terms; ++term) {
    for (int lane = 0; lane < height * slice.copies; ++lane)
      visit(slice.first_row +
            slice.offset(pattern.columns.data(), pattern.near_columns.data(), height, term, lane));
  }
}

struct MarkReaders {
  const double* x;
  double* seen;
  int columns;
  const int *starts, *readers;
  Kokkos::View<StaleSlices::Round*, Device::memory_space, Kokkos::MemoryTraits<Kokkos::Atomic>> marks;
  StaleSlices::Round round;

  KOKKOS_FUNCTION void operator()(int group) const {
    const int first = group * group_columns, left = columns - first;
    if (!(left >= group_columns ? take_changes(first, group_columns) : take_changes(first, left))) return;
    for (int k = starts[group]; k < starts[group + 1]; ++k) marks(readers[k]) = round;
  }

  KOKKOS_FORCEINLINE_FUNCTION bool take_changes(int first, int size) const {
    std::int64_t changes = 0;
    for (int i = first; i < first + size; ++i) changes += x[i] != seen[i] ? 1 : 0;
    for (int i = first; changes > 0 && i < first + size; ++i) seen[i] = x[i];
    return changes > 0;
  }
};

}  // namespace

StaleSlices::StaleSlices(const SlicedMatrix& pattern, int height, int rows, int columns)
    : rows_(rows),
      seen_("tawara::x as last seen", columns),
      marks_("tawara::stale slices", pattern.slices.size()) {
  const int groups = groups_of(rows) + groups_of(columns - rows);
  std::vector<std::pair<int, int>> readings;  // of a group by a slice
  std::vector<int> last_reader(groups, -1), starts(groups + 1);
  for (int slice = 0; slice < count(pattern.slices); ++slice) {
    each_column(pattern, pattern.slices[slice], height, rows, [&](int column) {
      const int group =
          column < rows ? column / group_columns : groups_of(rows) + (column - rows) / group_columns;
      if (std::exchange(last_reader[group], slice) == slice) return;
      readings.emplace_back(group, slice);
      ++starts[group];
    });
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> readers(readings.size());
  for (const auto& [group, slice] : readings) readers[--starts[group]] = slice;
  reader_starts_ = to_device("tawara::reader starts", starts);
  readers_ = to_device("tawara::readers", readers);
}

StaleSlices::Marks StaleSlices::begin_round(bool all_are_stale) {
  return {marks_.data(), ++round_, all_are_stale};
}

void StaleSlices::look_at_owned(const ConstVector& x) const {
  for_each(
      "tawara::changed columns", groups_of(rows_),
      MarkReaders{x.data(), seen_.data(), rows_, reader_starts_.data(), readers_.data(), marks_, round_});
}

void StaleSlices::look_at_ghosts(const ConstVector& x) const {
  const int ghosts = count(seen_) - rows_;
  for_each("tawara::changed ghosts", groups_of(ghosts),
           MarkReaders{x.data() + rows_, seen_.data() + rows_, ghosts,
                       reader_starts_.data() + groups_of(rows_), readers_.data(), marks_, round_});
}

}  // namespace tawara
