#include "cells/population.hpp"

#include "cells/host_work.hpp"
#include "cells/pack_kernel.hpp"

namespace tawara::cell {
namespace {

void fill_row(const CellData& data, int row, int cells, double value) {
  for_each(
      "tawara::fill cell state", cells, KOKKOS_LAMBDA(int cell) { data.set(cell, row, value); });
}

void write_row(const CellData& data, int row, const ConstVector& values, int cells) {
  for_each(
      "tawara::set cell state", cells, KOKKOS_LAMBDA(int cell) { data.set(cell, row, values(cell)); });
}

void write_cells(const CellData& data, int row, const Indices& cells, const ConstVector& values) {
  for_each(
      "tawara::write cell state", count(cells), KOKKOS_LAMBDA(int i) { data.set(cells(i), row, values(i)); });
}

void read_row(const CellData& data, int row, const Indices& cells, const Vector& values) {
  for_each(
      "tawara::read cell state", count(cells),
      KOKKOS_LAMBDA(int i) { values(i) = data.number(cells(i), row); });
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
  const ScalarEquations functions(equations);
  for_each_tile(items, [&](int first, int last) {
    auto* work = thread_work<double>(work_for_cell(sizes, sizes.states - sizes.gates));
    for (int item = first; item < last; ++item) job(functions, item, work);
  });
}

ConstVector packed(const std::vector<double>& numbers) {
  std::vector<double> repeated;
  for (const double number : numbers) repeated.insert(repeated.end(), lanes, number);
  return to_device("tawara::packed constants", repeated);
}

[[maybe_unused]] const Pack* packs_in(const ConstVector& values) {
  return reinterpret_cast<const Pack*>(values.data());
}

template <class T>
const T* data_or_null(const Array<const T>& array) {
  return count(array) > 0 ? array.data() : nullptr;
}

}  // namespace

Population::Population(const Kinetics& kinetics, int cells, const OneCell& typical,
                       const std::function<OneCell(int)>& cell_at, Precision precision)
    : kinetics_(kinetics),
      cells_(cells),
      constants_(to_device("tawara::cell constants", typical.constants)),
      packed_constants_(packed(typical.constants)) {
  const int states = kinetics.sizes().states;
  const std::vector<int> varying = constants_that_vary(cell_at ? cells : 0, typical, cell_at);
  varying_ = to_device("tawara::varying constants", varying);
  data_ = {kinetics.structure(),         {}, constants_.data(), varying_.data(), count(varying),
           precision == Precision::mixed};
  const int singles = data_.single_rows(), block = data_.is_mixed ? CellData::single_block : 1;
  const int room = (cells + block - 1) / block * block;
  gates_ = Array<float>("tawara::cell gates", static_cast<std::size_t>(room) * singles);
  data_.gates = gates_.data();
  data_.own = StateArray(room, data_.rows() - singles);
  if (!cell_at) {
    for (int k = 0; k < states; ++k) fill_row(data_, k, cells, typical.u[k]);
    return;
  }
  std::vector<double> values(data_.own.values().size());
  std::vector<float> gates(gates_.size());
  for (int cell = 0; cell < cells; ++cell) {
    const OneCell one = cell_at(cell);
    for (int k = 0; k < singles; ++k) gates[data_.gate_place(cell, k)] = static_cast<float>(one.u[k]);
    for (int k = singles; k < data_.rows(); ++k)
      values[data_.own.place(cell, k - singles)] = k < states ? one.u[k] : one.constants[varying[k - states]];
  }
  copy_to_device(values, data_.own.values());
  copy_to_device(gates, gates_);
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
  if constexpr (device_is_host) {
    if (kinetics_.uses_packs())
      return advance_packs(kinetics_, job, packs_in(packed_constants_), cells_, step.only);
  }
  run_by_cell(kinetics_.equations(), kinetics_.equations().advance_on_device, job, cells_);
}

void Population::stride(const Strides& strides, const Striding& striding) const {
  const AdvanceCells job{
      data_,          striding.method, 0, 0, nullptr, nullptr, nullptr, strides, striding.per_size.data(),
      striding.stages};
  if constexpr (device_is_host) {
    if (kinetics_.uses_packs()) return stride_packs(kinetics_, job, packs_in(packed_constants_), cells_);
  }
  run_by_cell(kinetics_.equations(), kinetics_.equations().advance_on_device, job, cells_);
}

void Population::read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const {
  const int current = variable - kinetics_.sizes().states;
  if (current < 0) return read_row(data_, variable, cells, values);
  run_by_cell(kinetics_.equations(), kinetics_.equations().read_on_device,
              ReadCurrent{data_, current, cells.data(), v.data(), values.data()}, count(cells));
}

void Population::set_state(int state, const ConstVector& values) const {
  write_row(data_, state, values, cells_);
}

void Population::write(int state, const Indices& cells, const ConstVector& values) const {
  write_cells(data_, state, cells, values);
}

std::vector<std::vector<double>> Population::states() const {
  const std::vector<double> values = to_host(data_.own.values());
  const std::vector<float> gates = to_host(gates_);
  const int singles = data_.single_rows();
  std::vector<std::vector<double>> all(cells_, std::vector<double>(kinetics_.sizes().states));
  for (int cell = 0; cell < cells_; ++cell) {
    for (int k = 0; k < kinetics_.sizes().states; ++k)
      all[cell][k] =
          k < singles ? gates[data_.gate_place(cell, k)] : values[data_.own.place(cell, k - singles)];
  }
  return all;
}

}  // namespace tawara::cell
