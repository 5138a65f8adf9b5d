#pragma once

#include "tawara/simulation/domain.hpp"
#include "tawara/threshold/excitability.hpp"

namespace tawara {

/// The cells of a domain that carry a wave.
struct ExcitableCells {
  std::vector<std::optional<Excitability>> by_batch;
  std::vector<int> batch_at_node;  // negative where there are no cells
  Excitability slowest;
};

/// Calls `use` with the domain; or, if its integrator keeps the cells in a form of its own, with a domain on
/// the same mesh that holds plain ones.
void with_plain_cells(const Domain& domain, const std::function<void(const Domain&)>& use);

/// Tries copies of a cell of each batch. Throws InputError if none is excitable.
ExcitableCells excitable_cells(const Domain& domain);

/// The "cell_changes" that reach any of these owned nodes on any rank. Cells refuse those that reach none.
ChangesByEntry changes_at(const Domain& domain, const std::vector<int>& nodes);

}  // namespace tawara
