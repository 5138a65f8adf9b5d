#pragma once

#include <vector>

#include <Teuchos_ParameterList.hpp>
#include <Tpetra_CrsMatrix_decl.hpp>

namespace tawara::trilinos {

using Matrix = Tpetra::CrsMatrix<>;
using Map = Tpetra::Map<>;
using MultiVector = Tpetra::MultiVector<>;
using TpetraOperator = Tpetra::Operator<>;

/// Each of these has a file to itself, since their headers are slow to compile.
Teuchos::RCP<TpetraOperator> make_ifpack2(const std::string& type, const Teuchos::RCP<const Matrix>& matrix,
                                          const Teuchos::ParameterList& settings);
Teuchos::RCP<TpetraOperator> make_muelu(const Teuchos::RCP<Matrix>& matrix, Teuchos::ParameterList settings);

struct MueLuLevel {
  Teuchos::RCP<const Matrix> restriction, prolongation, coarse;
};

std::vector<MueLuLevel> coarse_levels(const TpetraOperator& muelu);

}  // namespace tawara::trilinos
