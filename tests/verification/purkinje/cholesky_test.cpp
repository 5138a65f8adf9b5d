#include <random>

#include <gmock/gmock.h>

#include "tawara/linear/linear_solver.hpp"

#include "networks.hpp"

namespace tawara::test {
namespace {

using Dense = std::vector<std::vector<double>>;

/// The Laplacian of a random graph in two parts, plus a diagonal.
Dense random_matrix(int size, double diagonal, std::mt19937& random) {
  Dense matrix(size, std::vector<double>(size));
  std::uniform_real_distribution<double> weights(0.1, 10);
  for (int row = 0; row < size; ++row) {
    matrix[row][row] += diagonal;
    for (int link = 0; link < 2 && row >= 2; ++link) {
      const int other = row % 2 + 2 * static_cast<int>(random() % (row / 2));
      const double weight = weights(random);
      matrix[row][row] += weight;
      matrix[other][other] += weight;
      matrix[row][other] = matrix[other][row] -= weight;
    }
  }
  return matrix;
}

std::vector<double> product(const Dense& matrix, const std::vector<double>& x) {
  std::vector<double> y;
  for (const auto& row : matrix) y.push_back(std::inner_product(row.begin(), row.end(), x.begin(), 0.0));
  return y;
}

std::unique_ptr<LinearSolver> solver_for(const Dense& dense, const std::string& keys) {
  SparseMatrix matrix;
  for (int row = 0; row < count(dense); ++row) {
    matrix.column_ids.push_back(GlobalId{7} * (count(dense) - row));
    for (int column = 0; column < count(dense); ++column) {
      if (dense[row][column] == 0) continue;
      matrix.columns.push_back(column);
      matrix.values.push_back(dense[row][column]);
    }
    matrix.starts.push_back(matrix.columns.size());
  }
  const Recipe<LinearSolver> recipe(Input::from_text(R"({"type": "cholesky", )" + keys + "}", registry()));
  return recipe.make({matrix, {}, Comm::self()});
}

/// The largest entry of the residual, for a right-hand side that has a solution.
double residual_of(const Dense& matrix, const std::string& keys) {
  std::vector<double> exact(matrix.size());
  for (int row = 0; row < count(exact); ++row) exact[row] = std::sin(row);
  const std::vector<double> rhs = product(matrix, exact);
  const Vector x("x", rhs.size());
  EXPECT_TRUE(solver_for(matrix, keys)->solve(to_device("rhs", rhs), x, 0).converged);
  return largest_difference(product(matrix, to_host(x)), rhs);
}

TEST(Cholesky, SolvesRandomSystemsEvenIfTheyAreSingular) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat
  for (const int size : {4, 5, 30, 300}) {
    for (const double diagonal : {1.0, 0.0}) {
      const Dense matrix = random_matrix(size, diagonal, random);
      for (const std::string placement : {R"("placement": "hybrid")", R"("placement": "device")"}) {
        SCOPED_TRACE(std::to_string(size) + " rows, diagonal " + std::to_string(diagonal) + ", " + placement);
        EXPECT_LT(residual_of(matrix, placement), 1e-11);
        const double mixed = residual_of(matrix, placement + R"(, "precision": "mixed")");
        EXPECT_LT(mixed, 1e-3);
        EXPECT_GT(mixed, 1e-9);
        EXPECT_LT(residual_of(matrix, placement + R"(, "precision": "mixed", "tolerance": 1e-13)"), 1e-10);
      }
    }
  }
  EXPECT_LT(residual_of({{2, 0}, {0, 1e-30}}, R"("placement": "device")"), 1e-15);
}

TEST(Cholesky, RefusesWhatItCannotFactorize) {
  const std::string keys = R"("precision": "double")";
  EXPECT_THAT(refusal_of([&] { solver_for({{2, 1}, {0, 2}}, keys); }), testing::HasSubstr("not symmetric"));
  EXPECT_THAT(refusal_of([&] {
                solver_for({{0, 1}, {1, 2}}, keys);
              }),
              testing::HasSubstr("zero on its diagonal"));
}

}  // namespace
}  // namespace tawara::test
