#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "types.hpp"

namespace tawara::trilinos {

Teuchos::RCP<TpetraOperator> make_muelu(const Teuchos::RCP<Matrix>& matrix, Teuchos::ParameterList settings) {
  return MueLu::CreateTpetraPreconditioner(Teuchos::RCP<TpetraOperator>(matrix), settings);
}

std::vector<MueLuLevel> coarse_levels(const TpetraOperator& muelu) {
  using Local = Matrix::local_ordinal_type;
  using Global = Matrix::global_ordinal_type;
  using Wrapped = Xpetra::Matrix<double, Local, Global, Matrix::node_type>;
  const auto hierarchy =
      dynamic_cast<const MueLu::TpetraOperator<double, Local, Global>&>(muelu).GetHierarchy();
  std::vector<MueLuLevel> levels;
  for (int k = 1; k < hierarchy->GetNumLevels(); ++k) {
    const auto part = [&](const char* name) {
      const auto wrapped = hierarchy->GetLevel(k)->Get<Teuchos::RCP<Wrapped>>(name);
      return MueLu::Utilities<double, Local, Global, Matrix::node_type>::Op2TpetraCrs(wrapped);
    };
    levels.push_back({part("R"), part("P"), part("A")});
  }
  return levels;
}

}  // namespace tawara::trilinos
