#include "cells/step_tables.hpp"

#include <algorithm>

namespace tawara::cell {

template <class P>
std::shared_ptr<const StepTableOf<P>> Kinetics::step_table(double dt) const {
  constexpr int for_other_steps = 8;
  const std::lock_guard lock(mutex_);
  auto& tables = std::get<StepTables<P>>(step_tables_);
  const auto found =
      std::find_if(tables.begin(), tables.end(), [&](const auto& kept) { return kept->dt == dt; });
  if (found != tables.end()) {
    tables.splice(tables.begin(), tables, found);
    return tables.front();
  }
  if (count(tables) >= wanted_step_tables_ + for_other_steps) tables.pop_back();

  const Table& rates = structure_.voltage;
  const std::size_t packs = (rates.columns + P::width - 1) / P::width, rows = rates.intervals + 1;
  const auto made = std::make_shared<StepTableOf<P>>(StepTableOf<P>{dt, std::vector<P>(rows * packs), {}});
  auto* values = reinterpret_cast<typename P::Real*>(made->storage.data());
  std::vector<double> row(rates.columns);
  for (std::size_t k = 0; k < rows; ++k) {
    std::copy_n(rates.values + k * rates.columns, rates.columns, row.data());
    rates_to_shares(sizes(), dt, row.data());
    std::copy(row.begin(), row.end(), values + k * packs * P::width);
  }
  made->table = {values, rates.low, rates.rows_per_unit, rates.intervals, static_cast<int>(packs) * P::width};
  return tables.emplace_front(made);
}

template std::shared_ptr<const StepTableOf<Pack>> Kinetics::step_table(double dt) const;
template std::shared_ptr<const StepTableOf<FloatPack>> Kinetics::step_table(double dt) const;

}  // namespace tawara::cell
