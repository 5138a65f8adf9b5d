#include "linear/stencil_map.hpp"

#include <numeric>

#include "tawara/cells/pack.hpp"
#include "tawara/parallel/halo.hpp"

namespace tawara {
namespace {

/// Along each axis a node is the first, an inner one or the last. Nodes alike in all three share a stencil.
enum Place { first_node, inner_node, last_node };

Place place_along(const Grid& grid, int axis, int index) {
  if (index == 0) return first_node;
  return index == grid.cells[axis] ? last_node : inner_node;
}

/// Weights of the 27 neighbors, x fastest.
using Stencil = std::array<double, 27>;

Stencil stencil_at(const Grid& grid, const BilinearForm& form, const std::array<Place, 3>& place) {
  Stencil stencil{};
  for (int k = 0; k < count(grid.pattern()); ++k) {
    const std::vector<GridIndex>& corners = grid.pattern()[k];
    const ElementMatrix matrix = form.of_element(k);
    for (int a = 0; a < count(corners); ++a) {
      bool cell_exists = true;
      for (int axis = 0; axis < 3; ++axis) {
        cell_exists &= place[axis] != (corners[a][axis] == 0 ? last_node : first_node);
      }
      for (int b = 0; cell_exists && b < count(corners); ++b) {
        const auto step = [&](int axis) { return corners[b][axis] - corners[a][axis] + 1; };
        stencil[step(0) + 3 * step(1) + 9 * step(2)] += matrix[a][b];
      }
    }
  }
  return stencil;
}

/// One neighbor of the nodes of a row, with its weight by their place along x.
struct Tap {
  int dx;
  int dy;
  int dz;
  double weights[3];
};

struct RowTerm {
  int source;  // the neighbor of the row's first node, which may be one before the start of x
  int tap;
};

/// A template, since nvcc checks even a discarded call to the host unless it depends on a parameter.
template <bool by_rows = device_is_host>
struct StencilProduct {
  Indices rows;  // those that read no ghost come first
  Indices term_starts;
  Array<const RowTerm> terms;
  Array<const Tap> taps;
  int row_length = 0;
  int first_row = 0;
  ConstVector x;
  Vector y;

  /// A host thread takes a whole row, in SIMD registers; a device thread takes one node.
  KOKKOS_FUNCTION void operator()(int item) const {
    if constexpr (by_rows) {
      multiply_row(rows(first_row + item));
    } else {
      multiply_node(rows(first_row + item / row_length), item % row_length);
    }
  }

  KOKKOS_FUNCTION void multiply_node(int row, int i) const {
    const Place place = i == 0 ? first_node : (i + 1 < row_length ? inner_node : last_node);
    double sum = 0;
    for (int k = term_starts(row); k < term_starts(row + 1); ++k) {
      const double weight = taps(terms(k).tap).weights[place];
      if (weight != 0) sum += weight * x(terms(k).source + i);
    }
    y(row * row_length + i) = sum;
  }

  void multiply_row(int row) const {
    constexpr int many = 4;
    const int inner = row_length - 2;
    multiply_node(row, 0);
    if (inner >= many * cell::lanes) {
      multiply_inner_nodes<many>(row);
    } else if (inner >= cell::lanes) {
      multiply_inner_nodes<1>(row);
    } else {
      for (int i = 1; i <= inner; ++i) multiply_node(row, i);
    }
    multiply_node(row, inner + 1);
  }

  /// So many registers at a time. The last stretch overlaps the one before it.
  template <int packs>
  void multiply_inner_nodes(int row) const {
    constexpr int width = packs * cell::lanes;
    const RowTerm *first = terms.data() + term_starts(row), *last = terms.data() + term_starts(row + 1);
    for (int next = 1; next < row_length - 1; next += width) {
      const int i = std::min(next, row_length - 1 - width);
      cell::Pack sums[packs] = {};
      for (const RowTerm* term = first; term != last; ++term) {
        const cell::Pack weight = taps(term->tap).weights[inner_node];
        const double* in = &x(term->source + i);
        for (int p = 0; p < packs; ++p) sums[p] += weight * cell::Pack::load(in + p * cell::lanes);
      }
      for (int p = 0; p < packs; ++p) sums[p].store(&y(row * row_length + i + p * cell::lanes));
    }
  }
};

class StencilMap final : public LinearMap {
 public:
  StencilMap(const Mesh& mesh, const BilinearForm& form, const BilinearForm* divisor)
      : halo_(mesh.comm(), mesh.ghost_links()) {
    const GridRows& rows = *mesh.grid_rows();
    std::vector<Tap> taps;
    std::map<std::pair<Place, Place>, std::pair<int, int>> ranges;  // of taps, by place in y and z
    std::vector<int> starts{0}, inner_rows, outer_rows;
    std::vector<RowTerm> terms;
    const int row_length = rows.grid.nodes_along(0);
    for (int row = 0; row < rows.owned; ++row) {
      const auto [y, z] = rows.coordinates[row];
      const std::pair place{place_along(rows.grid, 1, y), place_along(rows.grid, 2, z)};
      if (ranges.count(place) == 0) {
        const int begin = count(taps);
        add_taps(rows.grid, form, divisor, place, taps);
        ranges[place] = {begin, count(taps)};
      }
      bool reads_ghosts = false;
      for (int k = ranges[place].first; k < ranges[place].second; ++k) {
        const int source = rows.number(y + taps[k].dy, z + taps[k].dz);
        terms.push_back({source * row_length + taps[k].dx, k});
        reads_ghosts |= source >= rows.owned;
      }
      starts.push_back(count(terms));
      (reads_ghosts ? outer_rows : inner_rows).push_back(row);
    }
    row_norm_ = mesh.comm().max(row_norm_);
    inner_rows_ = count(inner_rows);
    inner_rows.insert(inner_rows.end(), outer_rows.begin(), outer_rows.end());
    product_.rows = to_device("tawara::stencil rows", inner_rows);
    product_.term_starts = to_device("tawara::stencil starts", starts);
    product_.terms = to_device("tawara::stencil terms", terms);
    product_.taps = to_device("tawara::stencil taps", taps);
    product_.row_length = row_length;
  }

  void apply(const Vector& x, const Vector& y) override {
    StencilProduct<> product = product_;
    product.x = x;
    product.y = y;
    halo_.overlap(x, inner_rows_, count(product.rows), [&](int first, int rows) {
      product.first_row = first;
      for_each("tawara::stencil product", device_is_host ? rows : rows * product.row_length, product);
    });
  }

  double row_norm() const override { return row_norm_; }
  bool is_stored() const override { return false; }

 private:
  void add_taps(const Grid& grid, const BilinearForm& form, const BilinearForm* divisor,
                std::pair<Place, Place> row_place, std::vector<Tap>& taps) {
    std::array<Stencil, 3> stencils{};
    for (const int x : {0, 1, grid.cells[0]}) {
      const std::array place{place_along(grid, 0, x), row_place.first, row_place.second};
      Stencil& stencil = stencils[place[0]] = stencil_at(grid, form, place);
      const Stencil below = divisor != nullptr ? stencil_at(grid, *divisor, place) : Stencil{1};
      double sum = 0;
      for (double& weight : stencil) {
        weight /= std::accumulate(below.begin(), below.end(), 0.0);
        sum += std::abs(weight);
      }
      row_norm_ = std::max(row_norm_, sum);
      for (double& weight : stencil) weight = std::abs(weight) > negligible_entry * sum ? weight : 0;
    }
    for (int k = 0; k < count(stencils[0]); ++k) {
      if (stencils[0][k] == 0 && stencils[1][k] == 0 && stencils[2][k] == 0) continue;
      taps.push_back({k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1, {stencils[0][k], stencils[1][k], stencils[2][k]}});
    }
  }

  Halo halo_;
  StencilProduct<> product_{};
  int inner_rows_ = 0;
  double row_norm_ = 0;
};

}  // namespace

std::unique_ptr<LinearMap> make_stencil_map(const Mesh& mesh, const BilinearForm& form,
                                            const BilinearForm* divisor) {
  return std::make_unique<StencilMap>(mesh, form, divisor);
}

}  // namespace tawara
