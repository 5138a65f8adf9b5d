#include "tawara/cells/split_cells.hpp"

#include "cells/host_work.hpp"
#include "cells/population.hpp"

namespace tawara::cell {
namespace {

/// The grid for the instant current of a model that has no voltage table.
constexpr Table spare_grid{nullptr, -150, 20, 5000, 0};

double voltage_of(const Table& table, double row) { return table.low + row / table.rows_per_unit; }

const double* data_or_null(const ConstVector& values) { return count(values) > 0 ? values.data() : nullptr; }

template <class Job>
void run(void (*kernel)(const Job&, int, int), const Job& job, int cells) {
  if (!device_is_host) return kernel(job, 0, cells);
  for_each_tile(cells, [&](int first, int last) { kernel(job, first, last); });
}

}  // namespace

SplitCells::SplitCells(const Makings& makings, const std::vector<int>& whole_cells, bool has_instant_current)
    : kinetics_(makings.kinetics),
      equations_(*kinetics_.equations().fast),
      scheme_(makings.scheme),
      cells_(makings.cells),
      whole_count_(count(whole_cells)),
      gates_(static_cast<int>(std::count_if(equations_.states.begin(), equations_.states.end(),
                                            [&](int state) { return state < kinetics_.sizes().gates; }))) {
  const auto whole_cell_at = [&](int index) { return makings.cell_at(whole_cells[index]); };
  whole_ = makings.is_uniform
               ? std::make_unique<Population>(kinetics_, whole_count_, makings.cell_at(0))
               : std::make_unique<Population>(kinetics_, whole_count_, makings.samples[0], whole_cell_at);
  fill(makings);
  tabulate(makings, has_instant_current);
}

SplitCells::~SplitCells() = default;

void SplitCells::fill(const Makings& makings) {
  const std::vector<double>& typical = makings.samples[0].constants;
  std::vector<bool> varies(typical.size());
  for (int cell = 0; cell < cells_ && !makings.is_uniform; ++cell) {
    const std::vector<double> constants = makings.cell_at(cell).constants;
    for (int k = 0; k < count(typical); ++k) varies[k] = varies[k] || !is_same(constants[k], typical[k]);
  }
  std::vector<int> varying;
  for (int k = 0; k < count(varies); ++k) {
    if (varies[k]) varying.push_back(k);
  }
  const int first_varying = first_held() + held_count();
  const StateArray own(cells_, first_varying + count(varying));
  std::vector<double> values(own.values().size());
  OneCell one;
  for (int cell = 0; cell < cells_; ++cell) {
    if (cell == 0 || !makings.is_uniform) one = makings.cell_at(cell);
    for (int k = 0; k < first_held(); ++k) values[own.place(cell, k)] = one.u[equations_.states[k]];
    for (int k = 0; k < count(varying); ++k)
      values[own.place(cell, first_varying + k)] = one.constants[varying[k]];
  }
  copy_to_device(values, own.values());
  constants_ = to_device("tawara::cell constants", typical);
  varying_ = to_device("tawara::varying constants", varying);
  data_ = {own,
           constants_.data(),
           varying_.data(),
           count(varying),
           {},
           0,
           false,
           scheme_ == Scheme::backward_euler};
}

std::vector<double> SplitCells::fast_rows(const OneCell& cell, int intervals) const {
  const Table& table = data_.table;
  std::vector<double> rows(static_cast<std::size_t>(intervals + 1) * table.columns);
  std::vector<double> all(kinetics_.sizes().columns());
  for (int i = 0; i <= intervals; ++i) {
    kinetics_.equations().voltage_row(voltage_of(table, 1.0 * i * table.intervals / intervals),
                                      cell.constants.data(), all.data());
    double* row = rows.data() + static_cast<std::size_t>(i) * table.columns + 1;
    for (const int state : equations_.states) {
      if (state < kinetics_.sizes().gates) row = std::copy_n(all.data() + std::ptrdiff_t{2} * state, 2, row);
    }
    for (const int term : equations_.terms) *row++ = all[kinetics_.sizes().first_term() + term];
  }
  return rows;
}

void SplitCells::tabulate(const Makings& makings, bool has_instant_current) {
  const OneCell& sample = makings.samples[0];
  Table& table = data_.table;
  table = kinetics_.has_voltage_table() ? kinetics_.structure().voltage : spare_grid;
  table.columns = fast_columns(gates_, count(equations_.terms));
  rate_rows_ = fast_rows(sample, table.intervals);
  step_rows_ = Vector("tawara::fast table", rate_rows_.size());
  table.values = step_rows_.data();

  // A field may cost the whole cells their table and yet leave the fast gates alone.
  constexpr int probes = 101;
  const std::vector<double> first = fast_rows(sample, probes);
  const auto is_like_first = [&](const OneCell& other) {
    return std::equal(first.begin(), first.end(), fast_rows(other, probes).begin(), is_same);
  };
  data_.tabulates = (kinetics_.has_voltage_table() || kinetics_.lost_a_table()) &&
                    std::all_of(makings.samples.begin(), makings.samples.end(), is_like_first);

  const auto slow_currents = [&](const std::vector<double>& voltages) {
    const Vector held("tawara::instant current", voltages.size() * held_count());
    find_slow_part(Population(kinetics_, count(voltages), sample), count(voltages),
                   to_device("tawara::table voltages", voltages), {}, held);
    std::vector<double> currents = to_host(held);
    for (std::size_t k = 0; k < voltages.size(); ++k) currents[k] = currents[k * held_count()];
    return currents;
  };
  constexpr double nudge = 0.5;
  const std::vector<double> near_rest = slow_currents({sample.u.back() - nudge, sample.u.back() + nudge});
  resting_conductance_ = (near_rest[1] - near_rest[0]) / (2 * nudge);
  if (!has_instant_current) return;

  std::vector<double> voltages;
  for (int i = 0; i <= table.intervals; ++i) voltages.push_back(voltage_of(table, i));
  const std::vector<double> currents = slow_currents(voltages);
  for (std::size_t i = 0; i < voltages.size(); ++i) rate_rows_[i * table.columns] = currents[i];
}

void SplitCells::use_step(double dt) {
  if (dt == data_.dt) return;
  data_.dt = dt;
  std::vector<double> rows = rate_rows_;
  for (std::size_t row = 0; row < rows.size(); row += data_.table.columns) {
    for (int column = 2; column <= 2 * gates_; column += 2)
      rows[row + column] = data_.share_in_step(rows[row + column]);
  }
  copy_to_device(rows, step_rows_);
}

void SplitCells::find_slow_part(const Population& cells, int size, const ConstVector& v,
                                const ConstVector& stimulus, const Vector& held) const {
  run(equations_.find_slow_part,
      {{data_, cells.data(), v.data(), data_or_null(stimulus), held.data()},
       kinetics_.equations().pack_rates},
      size);
}

void SplitCells::find_slow_part(double dt, const ConstVector& v, const ConstVector& stimulus,
                                const Vector& held) {
  use_step(dt);
  find_slow_part(*whole_, whole_count_, v, stimulus, held);
}

void SplitCells::advance_whole(double dt, const Vector& v, const ConstVector& stimulus) const {
  whole_->advance({dt, 1, scheme_}, v, stimulus);
}

void SplitCells::read_whole(int variable, const Indices& cells, const ConstVector& v,
                            const Vector& values) const {
  whole_->read(variable, cells, v, values);
}

void SplitCells::set_whole_state(int state, const ConstVector& values) const {
  whole_->set_state(state, values);
}

void SplitCells::advance_fast(double dt, const Vector& v, const ConstVector& stimulus) {
  use_step(dt);
  run(equations_.advance, {data_, v.data(), data_or_null(stimulus)}, cells_);
}

void SplitCells::read_current(int current, const Indices& cells, const ConstVector& v,
                              const Vector& values) const {
  FastData as_they_are = data_;
  as_they_are.is_implicit = false;
  equations_.read({as_they_are, current, cells.data(), v.data(), values.data()}, count(cells));
}

}  // namespace tawara::cell
