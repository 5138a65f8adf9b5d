#pragma once

#include <vector>

namespace tawara::cholesky {

struct Entry {
  int row;
  int column;
  double value;
};

/// Compressed rows, without the diagonal.
struct Triangle {
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
};

/// L D L' of a matrix that has been reordered, and scaled on both sides to a unit diagonal.
struct Factors {
  std::vector<int> order;  // the matrix's row for each of the factors'
  std::vector<double> scales;
  Triangle lower;
  Triangle upper;
  std::vector<double> inverse_pivots;

  /// Where each level begins, and the last ends. No row refers to another of its own level.
  std::vector<int> levels;
};

/// One thread pays for each entry, and a device for each level.
enum class Aim { few_entries, few_levels };

/// Of a symmetric matrix. If it is singular, one unknown of each null vector comes out as zero.
/// Throws InputError if it is not symmetric, or the factors would not fit in memory.
Factors factorize(int size, const std::vector<Entry>& entries, Aim aim);

}  // namespace tawara::cholesky
