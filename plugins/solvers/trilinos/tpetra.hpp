#pragma once

#include "coarsening.hpp"
#include "types.hpp"

namespace tawara::trilinos {

Teuchos::RCP<Matrix> to_tpetra(const SparseMatrix& matrix, const Comm& comm);
LinkedMatrix from_tpetra(const Matrix& matrix, const Comm& comm);

}  // namespace tawara::trilinos
