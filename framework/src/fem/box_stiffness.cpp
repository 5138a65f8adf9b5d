#include "fem/box_stiffness.hpp"

#include <algorithm>
#include <map>

#include "tawara/parallel/halo.hpp"

#include "fem/box_cell.hpp"
#include "fem/correction.hpp"
#include "mesh/grid_mesh.hpp"

namespace tawara {
namespace {

/// How many nodes K p(J) reaches along a line.
constexpr int reach = 3;

/// Values at the nodes of a line, with the one in hand in the middle.
using Window = std::array<double, 2 * reach + 1>;

/// The middle row of K p(J), given the conductance from each node to the next and the scales of J's rows.
Window corrected_row(const Window& conductances, const Window& scales) {
  const auto times_k = [&](const Window& x) {
    Window y{};
    for (int k = 0; k < 2 * reach; ++k) {
      const double flux = conductances[k] * (x[k + 1] - x[k]);
      y[k] -= flux;
      y[k + 1] += flux;
    }
    return y;
  };
  Window x{};
  x[reach] = 1;
  constexpr Correction p(1);
  for (const double factor : {p.quadratic / p.linear, p.linear}) {
    x = times_k(x);
    for (int k = 0; k < count(x); ++k) x[k] *= factor * scales[k];
    x[reach] += 1;
  }
  return times_k(x);
}

class BoxAssembler {
 public:
  BoxAssembler(const Mesh& mesh, const Medium& medium)
      : mesh_(mesh),
        grid_(mesh.grid_rows()->grid),
        piece_(grid_, mesh.comm().rank(), mesh.comm().size(), reach),
        links_(piece_.link(mesh.comm())),
        masses_(piece_.node_count()) {
    add_cells(medium);
    for (int number = 0; number < line_count; ++number) {
      if (!mesh.comm().any(!conductances_[number].empty())) continue;
      lines_.push_back({step_along(number), with_wide_ghosts(std::move(conductances_[number])), {}});
    }
    std::vector<bool> is_oblique(mesh.owned_node_count());
    for (int node = 0; node < count(is_oblique); ++node) is_oblique[node] = has_oblique_edge(node);
    for (Line& line : lines_) {
      for (int node = 0; node < count(is_oblique); ++node)
        line.scales.push_back(scale(line, node, is_oblique[node]));
      line.scales = with_wide_ghosts(std::move(line.scales));
    }
  }

  BoxMatrices matrices() && {
    SparseMatrix matrix;
    for (int node = 0; node < piece_.node_count(); ++node)
      matrix.column_ids.push_back(grid_.node_id(piece_.index_of(node)));
    masses_.resize(mesh_.owned_node_count());
    matrix.columns.reserve(masses_.size() * (2 * reach * lines_.size() + 1));
    matrix.values.reserve(matrix.columns.capacity());
    const std::vector<std::pair<int, int>> order = entries_by_id();
    for (int node = 0; node < count(masses_); ++node) add_row(matrix, node, order);
    return {std::move(masses_), {std::move(matrix), std::move(links_)}};
  }

 private:
  struct Line {
    GridIndex step;
    std::vector<double> conductances;  // from each node to the next
    std::vector<double> scales;        // of the rows of J
  };

  void add_cells(const Medium& medium) {
    const int per_cell = count(grid_.pattern());
    const GridPiece held(grid_, mesh_.comm().rank(), mesh_.comm().size());
    std::map<CellContents, BoxCell> known;
    CellContents contents(per_cell);
    const BoxCell* cell = nullptr;
    for (int first = 0; first < held.element_count(); first += per_cell) {
      if (cell == nullptr || !medium.uniform) {
        for (int k = 0; k < per_cell; ++k)
          contents[k] = {medium.conductivity(first + k), medium.capacitance(first + k)};
        const auto [entry, is_new] = known.try_emplace(contents);
        if (is_new) entry->second = box_cell(grid_, contents);
        cell = &entry->second;
      }
      const GridIndex origin = held.cell_of(first);
      for (const auto& [corner, mass] : cell->masses) masses_[beyond(origin, corner, 1)] += mass;
      for (const BoxCell::Edge& edge : cell->edges) {
        conductances_[edge.line].resize(piece_.node_count());
        conductances_[edge.line][beyond(origin, edge.from, 1)] += edge.conductance;
      }
    }
  }

  /// The node so many steps away; negative if that is outside the box.
  int beyond(GridIndex at, const GridIndex& step, int steps) const {
    for (int axis = 0; axis < 3; ++axis) {
      at[axis] += steps * step[axis];
      if (at[axis] < 0 || at[axis] > grid_.cells[axis]) return -1;
    }
    return piece_.node_at(at);
  }

  std::vector<double> with_wide_ghosts(std::vector<double> values) const {
    values.resize(piece_.node_count());
    if (links_.empty()) return values;
    const Vector shared = to_device("tawara::values with wide ghosts", values);
    Halo(mesh_.comm(), links_).update(shared);
    return to_host(shared);
  }

  std::pair<double, double> edges_at(const Line& line, int node) const {
    const int before = beyond(piece_.index_of(node), line.step, -1);
    return {before < 0 ? 0 : line.conductances[before], line.conductances[node]};
  }

  bool has_oblique_edge(int node) const {
    return std::any_of(lines_.begin(), lines_.end(), [&](const Line& line) {
      return std::count(line.step.begin(), line.step.end(), 0) < 2 &&
             edges_at(line, node) != std::pair(0., 0.);
    });
  }

  /// Where oblique lines meet a wall or an interface, current passes from line to line, and a correction
  /// would take that for curvature. Nor is a negative conductance corrected, lest it outgrow the others.
  double scale(const Line& line, int node, bool is_oblique) const {
    const auto [before, after] = edges_at(line, node);
    if (before < 0 || after < 0 || before + after == 0) return 0;
    return is_oblique && std::abs(before - after) > negligible_entry * after ? 0 : 2 / (before + after);
  }

  /// A row's entries as a line and a place in its window; the diagonal is that of the first line.
  std::vector<std::pair<int, int>> entries_by_id() const {
    std::vector<std::pair<int, int>> entries{{0, reach}};
    for (int line = 0; line < count(lines_); ++line) {
      for (int place = 0; place <= 2 * reach; ++place) {
        if (place != reach) entries.emplace_back(line, place);
      }
    }
    const auto offset = [&](const std::pair<int, int>& entry) {
      return (entry.second - reach) * grid_.node_id(lines_[entry.first].step);
    };
    std::stable_sort(entries.begin(), entries.end(), [&](auto& a, auto& b) { return offset(a) < offset(b); });
    return entries;
  }

  void add_row(SparseMatrix& matrix, int node, const std::vector<std::pair<int, int>>& order) {
    const GridIndex at = piece_.index_of(node);
    double diagonal = 0;
    for (int k = 0; k < count(lines_); ++k) {
      const Line& line = lines_[k];
      Window conductances{}, scales{};
      for (int place = 0; place <= 2 * reach; ++place) {
        const int other = columns_[k][place] = beyond(at, line.step, place - reach);
        if (other < 0) continue;
        conductances[place] = line.conductances[other];
        scales[place] = line.scales[other];
      }
      rows_[k] = corrected_row(conductances, scales);
      diagonal += rows_[k][reach];
    }
    for (const auto& [k, place] : order) {
      if (place != reach && rows_[k][place] == 0) continue;
      matrix.columns.push_back(place == reach ? node : columns_[k][place]);
      matrix.values.push_back(place == reach ? diagonal : rows_[k][place]);
    }
    matrix.starts.push_back(matrix.columns.size());
  }

  const Mesh& mesh_;
  const Grid& grid_;
  GridPiece piece_;
  GhostLinks links_;
  std::vector<double> masses_;
  std::array<std::vector<double>, line_count> conductances_;  // until they become lines
  std::vector<Line> lines_;

  // Of the node in hand, by line.
  std::array<Window, line_count> rows_{};
  std::array<std::array<int, 2 * reach + 1>, line_count> columns_{};
};

}  // namespace

BoxMatrices corrected_box_matrices(const Mesh& mesh, const Medium& medium) {
  return BoxAssembler(mesh, medium).matrices();
}

}  // namespace tawara
