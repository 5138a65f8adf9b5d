#pragma once

#include "tawara/cells/model_form.hpp"

namespace tawara::cell {

/// The numbers that each cell of a batch has for itself, in blocks of cells: within a block, one number of
/// all its cells, then the next. A block is a pack on the host and a warp on a device.
class StateArray {
 public:
  static constexpr int block_cells = device_is_host ? lanes : 32;

  StateArray() = default;

  /// The last block is filled up with spare cells, which are never used.
  StateArray(int cells, int rows)
      : blocks_((cells + block_cells - 1) / block_cells),
        rows_(rows),
        values_("tawara::cell states", static_cast<std::size_t>(blocks_) * block_cells * rows) {}

  int blocks() const { return blocks_; }
  int rows() const { return rows_; }
  const Vector& values() const { return values_; }

  KOKKOS_FORCEINLINE_FUNCTION std::size_t place(int cell, int row) const {
    return (static_cast<std::size_t>(cell / block_cells) * rows_ + row) * block_cells + cell % block_cells;
  }

  KOKKOS_FORCEINLINE_FUNCTION double& operator()(int cell, int row) const {
    return values_(place(cell, row));
  }

  Pack* packs(int block) const {
    return reinterpret_cast<Pack*>(values_.data()) + static_cast<std::size_t>(block) * rows_;
  }

 private:
  int blocks_ = 0;
  int rows_ = 0;
  Vector values_;
};

}  // namespace tawara::cell
