#pragma once

#include "tawara/linear/linked_matrix.hpp"
#include "tawara/parallel/halo.hpp"

namespace tawara::amg {

using Singles = Array<float>;

/// A factor and a vector.
struct Term {
  float factor;
  const Singles& vector;
};

/// A matrix of any shape in single precision, which is enough for a preconditioner and halves its traffic.
/// Rows are stored in slices that are multiplied together, and slices that are alike share their values.
class SingleMatrix {
 public:
  struct Slice {
    std::size_t columns;  // where its columns start
    std::size_t values;   // where its values start
    int terms;
    bool banded;  // each term's columns are consecutive, and only the first is stored
  };

  SingleMatrix(const LinkedMatrix& source, const Comm& comm);

  /// The length that every vector in a product needs, be it read or written, for so many entries.
  static int room_for(int entries);

  int column_count() const { return column_count_; }

  /// y = a A x + b u + c v. The ghosts of x are brought up to date, and those of y are lost.
  void apply(Term ax, Term bu, Term cv, const Singles& y);

 private:
  Array<const Slice> slices_;
  Indices columns_;
  Array<const float> values_;
  int column_count_;

  Indices sent_;
  Indices received_;
  Vector traded_;  // what is sent, then what is received
  Halo halo_;
};

}  // namespace tawara::amg
