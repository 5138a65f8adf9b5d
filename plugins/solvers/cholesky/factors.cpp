#include "factors.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include <Eigen/SparseCholesky>
#include <metis.h>

#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/memory.hpp"

namespace tawara::cholesky {
namespace {

using Matrix = Eigen::SparseMatrix<double>;
using Ldlt = Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>>;

[[noreturn]] void refuse(const std::string& fault) {
  throw InputError("this operator's matrix " + fault + R"(. Use {"include": "solvers/gmres_ilu"}.)");
}

std::vector<int> first_numbers(int size) {
  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

std::vector<int> inverse_of(const std::vector<int>& order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < count(order); ++place) places[order[place]] = place;
  return places;
}

std::vector<double> scales_of(int size, const std::vector<Entry>& entries) {
  std::vector<double> scales(size);
  for (const Entry& entry : entries) scales[entry.row] += entry.row == entry.column ? entry.value : 0;
  for (double& scale : scales) {
    scale = 1 / std::sqrt(std::abs(scale));
    if (!std::isnormal(scale)) refuse("has a zero on its diagonal");
  }
  return scales;
}

/// Scaled and reordered. Its pattern is symmetric even where an entry is missing on one side.
Matrix matrix_of(const std::vector<Entry>& entries, const std::vector<double>& scales,
                 const std::vector<int>& places) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(2 * entries.size());
  for (const auto& [row, column, value] : entries) {
    triplets.emplace_back(places[row], places[column], value * scales[row] * scales[column]);
    triplets.emplace_back(places[column], places[row], 0);
  }
  Matrix matrix(count(scales), count(scales));
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

void require_symmetry(const Matrix& matrix) {
  constexpr double rounding = 1e-9;
  for (int column = 0; column < matrix.cols(); ++column) {
    for (Matrix::InnerIterator entry(matrix, column); entry; ++entry) {
      if (!(std::abs(entry.value() - matrix.coeff(column, entry.index())) < rounding))
        refuse("is not symmetric");
    }
  }
}

/// Nested dissection leaves little fill, and few levels even along an unbranched fiber.
std::vector<int> dissection_of(const Matrix& matrix) {
  std::vector<idx_t> starts{0}, neighbors;
  for (int column = 0; column < matrix.cols(); ++column) {
    for (Matrix::InnerIterator entry(matrix, column); entry; ++entry) {
      if (entry.index() != column) neighbors.push_back(entry.index());
    }
    starts.push_back(count(neighbors));
  }
  idx_t size = count(starts) - 1;
  if (neighbors.empty()) return first_numbers(count(starts) - 1);
  std::vector<idx_t> order(size), places(size);
  if (METIS_NodeND(&size, starts.data(), neighbors.data(), nullptr, nullptr, order.data(), places.data()) !=
      METIS_OK) {
    throw RunError("METIS could not order the matrix");
  }
  return {order.begin(), order.end()};
}

std::vector<int> minimum_degree_of(const Matrix& matrix) {
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(matrix.selfadjointView<Eigen::Upper>(), order);
  return {order.indices().begin(), order.indices().end()};
}

/// Whether L has fewer entries than this. They are counted along the elimination tree, with no storage.
bool fills_less(const Matrix& matrix, const std::vector<int>& order, double room) {
  const std::vector<int> places = inverse_of(order);
  std::vector<int> parents(order.size(), -1), visited(order.size(), -1);
  for (int row = 0; row < count(order) && room > 0; ++row) {
    for (Matrix::InnerIterator entry(matrix, order[row]); entry; ++entry) {
      for (int column = places[entry.index()]; column < row && visited[column] != row;
           column = parents[column]) {
        if (parents[column] < 0) parents[column] = row;
        visited[column] = row;
        --room;
      }
    }
  }
  return room > 0;
}

std::vector<int> elimination_order(const Matrix& matrix, Aim aim) {
  if (aim == Aim::few_entries) {
    // On a network it leaves hardly any fill, and dissection would nearly double the entries.
    std::vector<int> order = minimum_degree_of(matrix);
    if (fills_less(matrix, order, static_cast<double>(matrix.nonZeros()))) return order;
  }
  std::vector<int> order = dissection_of(matrix);
  constexpr double bytes_per_entry = 80;  // in all the copies that set-up makes
  const double room = std::min<double>(installed_memory() / bytes_per_entry, std::numeric_limits<int>::max());
  if (!fills_less(matrix, order, room))
    throw InputError("the factors would not fit in memory. Use an iterative solver.");
  return order;
}

/// A null vector shows as a pivot of rounding's size. Raising that diagonal entry pins the unknown to zero.
void decompose(Matrix& matrix, Ldlt& ldlt) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  const double rounding = 20 * epsilon * static_cast<double>(matrix.cols());
  // Eigen stops at a pivot that is exactly zero.
  if (ldlt.compute(matrix).info() != Eigen::Success) ldlt.setShift(0, 1 + 4 * epsilon).factorize(matrix);
  if (ldlt.info() != Eigen::Success) refuse("cannot be factorized");
  const Eigen::VectorXd pivots = ldlt.vectorD();
  if (pivots.cwiseAbs().minCoeff() > rounding) return;
  for (int row = 0; row < matrix.cols(); ++row) {
    if (std::abs(pivots[row]) <= rounding) matrix.coeffRef(row, row) *= 2;
  }
  ldlt.factorize(matrix);
  if (ldlt.info() != Eigen::Success) refuse("cannot be factorized");
}

std::vector<int> levels_of(const Matrix& lower) {
  std::vector<int> levels(lower.cols());
  for (int column = 0; column < lower.cols(); ++column) {
    for (Matrix::InnerIterator entry(lower, column); entry; ++entry)
      levels[entry.index()] = std::max(levels[entry.index()], levels[column] + 1);
  }
  return levels;
}

Triangle transpose_of(const Matrix& matrix, const std::vector<int>& order) {
  const std::vector<int> places = inverse_of(order);
  Triangle triangle;
  for (const int column : order) {
    for (Matrix::InnerIterator entry(matrix, column); entry; ++entry) {
      triangle.columns.push_back(places[entry.index()]);
      triangle.values.push_back(entry.value());
    }
    triangle.starts.push_back(count(triangle.columns));
  }
  return triangle;
}

}  // namespace

Factors factorize(int size, const std::vector<Entry>& entries, Aim aim) {
  const std::vector<double> scales = scales_of(size, entries);
  Matrix matrix = matrix_of(entries, scales, first_numbers(size));
  require_symmetry(matrix);
  const std::vector<int> elimination = elimination_order(matrix, aim);
  matrix = matrix_of(entries, scales, inverse_of(elimination));
  Ldlt ldlt;
  decompose(matrix, ldlt);

  const Matrix& lower = ldlt.matrixL().nestedExpression();
  const Matrix upper = lower.transpose();
  const Eigen::VectorXd pivots = ldlt.vectorD();
  const std::vector<int> levels = levels_of(lower);
  // Rows of one length go together, so that a processor can foresee where each ends.
  const auto key = [&](int row) {
    return std::tuple(levels[row], upper.col(row).nonZeros(), lower.col(row).nonZeros());
  };
  std::vector<int> order = first_numbers(size);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });

  Factors factors{{}, {}, transpose_of(upper, order), transpose_of(lower, order), {}, {}};
  for (const int row : order) {
    if (levels[row] == count(factors.levels)) factors.levels.push_back(count(factors.order));
    factors.order.push_back(elimination[row]);
    factors.scales.push_back(scales[elimination[row]]);
    factors.inverse_pivots.push_back(1 / pivots[row]);
  }
  factors.levels.push_back(size);
  return factors;
}

}  // namespace tawara::cholesky
