#include "tawara/fem/assemble.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "tawara/support/lists.hpp"

namespace tawara {
namespace {

/// Calls `use(element, matrix)` for each element. On a uniform box only the first cell is integrated.
template <class Use>
void each_matrix(const Mesh& mesh, const BilinearForm& form, const Use& use) {
  std::vector<ElementMatrix> cell;
  if (form.uniform && mesh.grid_rows() != nullptr) {
    for (int k = 0; k < count(mesh.grid_rows()->grid.pattern()); ++k) cell.push_back(form.of_element(k));
  }
  for (int index = 0; index < mesh.element_count(); ++index) {
    if (cell.empty()) {
      use(mesh.element(index), form.of_element(index));
    } else {
      use(mesh.element(index), cell[index % count(cell)]);
    }
  }
}

SparseMatrix empty_pattern(const Mesh& mesh) {
  const int rows = mesh.owned_node_count();
  const IndexLists elements_at(rows, [&](const auto& add) {
    for (int index = 0; index < mesh.element_count(); ++index) {
      for (const int node : mesh.element(index)) {
        if (node < rows) add(node, index);
      }
    }
  });
  SparseMatrix matrix;
  for (int node = 0; node < mesh.node_count(); ++node) matrix.column_ids.push_back(mesh.node_id(node));
  std::vector<int> last_row(mesh.node_count(), -1);
  for (int row = 0; row < rows; ++row) {
    for (const int index : elements_at[row]) {
      for (const int node : mesh.element(index)) {
        if (std::exchange(last_row[node], row) != row) matrix.columns.push_back(node);
      }
    }
    std::sort(matrix.columns.data() + matrix.starts.back(), matrix.columns.data() + matrix.columns.size(),
              [&](int a, int b) { return matrix.column_ids[a] < matrix.column_ids[b]; });
    matrix.starts.push_back(matrix.columns.size());
  }
  matrix.values.resize(matrix.columns.size());
  return matrix;
}

void drop_zeros(SparseMatrix& matrix) {
  std::size_t kept = 0;
  for (int row = 0; row < matrix.row_count(); ++row) {
    const std::size_t first = std::exchange(matrix.starts[row], kept);
    const std::size_t last = matrix.starts[row + 1];
    double largest = 0;
    for (std::size_t k = first; k < last; ++k) largest = std::max(largest, std::abs(matrix.values[k]));
    for (std::size_t k = first; k < last; ++k) {
      if (matrix.columns[k] != row && std::abs(matrix.values[k]) <= negligible_entry * largest) continue;
      matrix.columns[kept] = matrix.columns[k];
      matrix.values[kept++] = matrix.values[k];
    }
  }
  matrix.starts.back() = kept;
  matrix.columns.resize(kept);
  matrix.values.resize(kept);
}

}  // namespace

SparseMatrix assemble(const Mesh& mesh, const BilinearForm& form) {
  SparseMatrix matrix = empty_pattern(mesh);
  std::vector<std::size_t> slot(mesh.node_count());
  each_matrix(mesh, form, [&](const Element& element, const ElementMatrix& local) {
    for (int a = 0; a < element.size(); ++a) {
      const int row = element.nodes[a];
      if (row >= matrix.row_count()) continue;
      for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) slot[matrix.columns[k]] = k;
      for (int b = 0; b < element.size(); ++b) matrix.values[slot[element.nodes[b]]] += local[a][b];
    }
  });
  drop_zeros(matrix);
  return matrix;
}

std::vector<double> row_sums(const Mesh& mesh, const BilinearForm& form) {
  std::vector<double> sums(mesh.node_count());
  each_matrix(mesh, form, [&](const Element& element, const ElementMatrix& local) {
    for (int a = 0; a < element.size(); ++a) {
      sums[element.nodes[a]] += std::accumulate(local[a].begin(), local[a].begin() + element.size(), 0.0);
    }
  });
  sums.resize(mesh.owned_node_count());
  return sums;
}

}  // namespace tawara
