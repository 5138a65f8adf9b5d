#include "cells/population.hpp"

#include "cells/host_work.hpp"
#include "cells/pack_kernel.hpp"

namespace tawara::cell {
namespace {

/// Spare cells copy the first of their block, and so behave as a real cell does.
KOKKOS_INLINE_FUNCTION int model_for(int cell, int cells) {
  return cell < cells ? cell : cell - cell % StateArray::block_cells;
}

void fill_row(const StateArray& own, int row, double value) {
  for_each(
      "tawara::fill cell state", own.blocks() * StateArray::block_cells,
      KOKKOS_LAMBDA(int cell) { own(cell, row) = value; });
}

void write_row(const StateArray& own, int row, const ConstVector& values, int cells) {
  for_each(
      "tawara::set cell state", own.blocks() * StateArray::block_cells,
      KOKKOS_LAMBDA(int cell) { own(cell, row) = values(model_for(cell, cells)); });
}

void write_cells(const StateArray& own, int row, const Indices& cells, const ConstVector& values) {
  for_each(
      "tawara::write cell state", count(cells), KOKKOS_LAMBDA(int i) { own(cells(i), row) = values(i); });
}

void read_row(const StateArray& own, int row, const Indices& cells, const Vector& values) {
  for_each(
      "tawara::read cell state", count(cells), KOKKOS_LAMBDA(int i) { values(i) = own(cells(i), row); });
}

std::vector<int> constants_that_vary(int cells, const OneCell& typical,
                                     const std::function<OneCell(int)>& cell_at) {
  std::vector<bool> varies(typical.constants.size());
  for (int cell = 0; cell < cells; ++cell) {
    const std::vector<double> constants = cell_at(cell).constants;
    for (int k = 0; k < count(constants); ++k)
      varies[k] = varies[k] || !is_same(constants[k], typical.constants[k]);
  }
  std::vector<int> varying;
  for (int k = 0; k < count(varies); ++k) {
    if (varies[k]) varying.push_back(k);
  }
  return varying;
}

/// Runs a job of cell_jobs.hpp one cell at a time.
template <class Job>
void run_by_cell(const Equations& equations, void (*on_device)(const Job&, int), const Job& job, int items) {
  if (on_device != nullptr) return on_device(job, items);
  const Sizes& sizes = equations.sizes;
  for_each_tile(items, [&](int first, int last) {
    auto* work = thread_work<double>(work_for_cell(sizes, sizes.states - sizes.gates));
    for (int item = first; item < last; ++item) job(equations, item, work);
  });
}

template <class T>
const T* data_or_null(const Array<const T>& array) {
  return count(array) > 0 ? array.data() : nullptr;
}

}  // namespace

Population::Population(const Kinetics& kinetics, int cells, const OneCell& typical,
                       const std::function<OneCell(int)>& cell_at)
    : kinetics_(kinetics),
      cells_(cells),
      constants_(to_device("tawara::cell constants", typical.constants)),
      packed_constants_(typical.constants.begin(), typical.constants.end()) {
  const int states = kinetics.sizes().states;
  const std::vector<int> varying = constants_that_vary(cell_at ? cells : 0, typical, cell_at);
  varying_ = to_device("tawara::varying constants", varying);
  const StateArray own(cells, states + count(varying));
  data_ = {kinetics.structure(), own, constants_.data(), varying_.data(), count(varying)};
  if (!cell_at) {
    for (int k = 0; k < states; ++k) fill_row(own, k, typical.u[k]);
    return;
  }
  std::vector<double> values(own.values().size());
  for (int cell = 0; cell < own.blocks() * StateArray::block_cells; ++cell) {
    const OneCell one = cell_at(model_for(cell, cells));
    for (int k = 0; k < states; ++k) values[own.place(cell, k)] = one.u[k];
    for (int k = 0; k < count(varying); ++k) values[own.place(cell, states + k)] = one.constants[varying[k]];
  }
  copy_to_device(values, own.values());
}

void Population::advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) const {
  const int* by_cell = data_or_null(step.substeps_by_cell);
  const double longest = by_cell != nullptr ? step.dt : step.dt / step.substeps;
  const AdvanceCells job{data_,
                         kinetics_.method(step.scheme.value(), longest),
                         step.dt,
                         step.substeps,
                         by_cell,
                         v.data(),
                         data_or_null(stimulus)};
  if (kinetics_.uses_packs() && step.only != nullptr) {
    advance_packs(kinetics_, job, packed_constants_.data(), cells_, *step.only);
  } else if (kinetics_.uses_packs()) {
    advance_packs(kinetics_, job, packed_constants_.data(), cells_);
  } else {
    run_by_cell(kinetics_.equations(), kinetics_.equations().advance_on_device, job, cells_);
  }
}

void Population::stride(const Strides& strides, const Striding& striding) const {
  const AdvanceCells job{data_,   striding.method,         0, 0, nullptr, nullptr, nullptr,
                         strides, striding.per_size.data()};
  if (kinetics_.uses_packs()) return stride_packs(kinetics_, job, packed_constants_.data(), cells_);
  run_by_cell(kinetics_.equations(), kinetics_.equations().advance_on_device, job, cells_);
}

void Population::read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const {
  const int current = variable - kinetics_.sizes().states;
  if (current < 0) return read_row(data_.own, variable, cells, values);
  run_by_cell(kinetics_.equations(), kinetics_.equations().read_on_device,
              ReadCurrent{data_, current, cells.data(), v.data(), values.data()}, count(cells));
}

void Population::set_state(int state, const ConstVector& values) const {
  write_row(data_.own, state, values, cells_);
}

void Population::write(int state, const Indices& cells, const ConstVector& values) const {
  write_cells(data_.own, state, cells, values);
}

std::vector<std::vector<double>> Population::states() const {
  const std::vector<double> values = to_host(data_.own.values());
  std::vector<std::vector<double>> all(cells_, std::vector<double>(kinetics_.sizes().states));
  for (int cell = 0; cell < cells_; ++cell) {
    for (int k = 0; k < kinetics_.sizes().states; ++k) all[cell][k] = values[data_.own.place(cell, k)];
  }
  return all;
}

}  // namespace tawara::cell
