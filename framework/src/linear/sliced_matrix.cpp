#include "linear/sliced_matrix.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

namespace tawara {
namespace {

class Slicer {
 public:
  Slicer(const SparseMatrix& matrix, int height, int most_copies)
      : matrix_(matrix), height_(height), most_copies_(most_copies) {}

  SlicedMatrix run() && {
    // Pages that stay untouched cost nothing, whereas growing would copy.
    sliced_.values.reserve(2 * matrix_.values.size());
    sliced_.near_columns.reserve(2 * matrix_.values.size());
    std::vector<Slice> outer;
    for (first_ = 0; first_ < matrix_.row_count(); first_ += height_) {
      int longest = 0, reach = 0;
      bool reads_ghosts = false;
      each_entry([&](int /*lane*/, int term, std::size_t k) {
        longest = std::max(longest, term + 1);
        reach = std::max(reach, std::abs(matrix_.columns[k] - first_));
        reads_ghosts |= matrix_.columns[k] >= matrix_.row_count();
      });
      append(reads_ghosts ? outer : sliced_.slices, add(longest, reach));
    }
    sliced_.inner_slices = count(sliced_.slices);
    sliced_.slices.insert(sliced_.slices.end(), outer.begin(), outer.end());
    return std::move(sliced_);
  }

 private:
  /// How far an entry is from the diagonal: by id, which orders the terms, and by local index.
  using Band = std::pair<GlobalId, int>;

  /// Many times what a box needs, and a bound on the waste where no two slices are alike.
  static constexpr std::size_t most_shared = 8192;

  template <class Visit>
  void each_entry(const Visit& visit) const {
    for (int row = first_; row < std::min(first_ + height_, matrix_.row_count()); ++row) {
      const std::size_t start = matrix_.starts[row];
      for (std::size_t k = start; k < matrix_.starts[row + 1]; ++k)
        visit(row - first_, static_cast<int>(k - start), k);
    }
  }

  void append(std::vector<Slice>& slices, const Slice& next) const {
    const auto pattern = [](const Slice& slice) { return std::tie(slice.kind, slice.columns, slice.values); };
    if (!slices.empty() && next.kind == Slice::Columns::banded) {
      Slice& last = slices.back();
      if (pattern(last) == pattern(next) && last.terms == next.terms && last.copies < most_copies_ &&
          last.first_row + last.copies * height_ == next.first_row) {
        ++last.copies;
        return;
      }
    }
    slices.push_back(next);
  }

  Slice add(int longest, int reach) {
    // A band with half its values zero is still quicker than a gather.
    if (find_bands(2 * longest)) return add_banded();
    if (reach > std::numeric_limits<std::int16_t>::max())
      return add_scattered(longest, Slice::Columns::far, sliced_.columns);
    return add_scattered(longest, Slice::Columns::near, sliced_.near_columns);
  }

  Band band_of(int lane, std::size_t k) const {
    const int row = first_ + lane, column = matrix_.columns[k];
    return {matrix_.column_ids[column] - matrix_.column_ids[row], column - row};
  }

  /// On a box a row's terms are mostly the slice's, which spares the search.
  std::ptrdiff_t place_of(const Band& band, int term) const {
    if (term < count(bands_) && bands_[term] == band) return term;
    return std::lower_bound(bands_.begin(), bands_.end(), band) - bands_.begin();
  }

  bool find_bands(int most) {
    bands_.clear();
    each_entry([&](int lane, int term, std::size_t k) {
      if (count(bands_) > most) return;
      const Band band = band_of(lane, k);
      const auto place = bands_.begin() + place_of(band, term);
      if (place == bands_.end() || *place != band) bands_.insert(place, band);
    });
    return count(bands_) <= most && std::all_of(bands_.begin(), bands_.end(), [&](const Band& band) {
             return first_ + band.second >= 0 && first_ + band.second + height_ <= count(matrix_.column_ids);
           });
  }

  Slice add_banded() {
    std::vector<double> values(bands_.size() * height_);
    each_entry([&](int lane, int term, std::size_t k) {
      values[place_of(band_of(lane, k), term) * height_ + lane] += matrix_.values[k];
    });
    std::vector<int> columns;
    for (const Band& band : bands_) columns.push_back(band.second);
    return {share(std::move(columns), shared_columns_, sliced_.columns),
            share(std::move(values), shared_values_, sliced_.values), first_, count(bands_),
            Slice::Columns::banded};
  }

  /// Where the items are in the store, to which they are added unless they are there already.
  template <class T>
  static std::size_t share(std::vector<T> items, std::map<std::vector<T>, std::size_t>& known,
                           std::vector<T>& store) {
    if (const auto found = known.find(items); found != known.end()) return found->second;
    const std::size_t start = store.size();
    store.insert(store.end(), items.begin(), items.end());
    if (known.size() < most_shared) known.emplace(std::move(items), start);
    return start;
  }

  template <class Column>
  Slice add_scattered(int terms, Slice::Columns kind, std::vector<Column>& columns) {
    const Slice slice{columns.size(), sliced_.values.size(), first_, terms, kind};
    columns.resize(slice.columns + terms * height_);
    sliced_.values.resize(slice.values + terms * height_);
    each_entry([&](int lane, int term, std::size_t k) {
      columns[slice.columns + term * height_ + lane] = static_cast<Column>(matrix_.columns[k] - first_);
      sliced_.values[slice.values + term * height_ + lane] = matrix_.values[k];
    });
    return slice;
  }

  const SparseMatrix& matrix_;
  int height_;
  int most_copies_;
  int first_ = 0;  // the first row of the slice in hand
  std::vector<Band> bands_;
  std::map<std::vector<int>, std::size_t> shared_columns_;
  std::map<std::vector<double>, std::size_t> shared_values_;
  SlicedMatrix sliced_;
};

}  // namespace

SlicedMatrix slice(const SparseMatrix& matrix, int slice_rows, int most_copies) {
  return Slicer(matrix, slice_rows, most_copies).run();
}

}  // namespace tawara
