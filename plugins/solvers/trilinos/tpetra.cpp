#include "tpetra.hpp"

#include <Teuchos_DefaultMpiComm.hpp>

namespace tawara::trilinos {

using Teuchos::RCP;
using Teuchos::rcp;

RCP<Matrix> to_tpetra(const SparseMatrix& matrix, const Comm& comm) {
  const auto ranks = rcp(new Teuchos::MpiComm<int>(comm.handle()));
  const std::vector<Map::global_ordinal_type> ids(matrix.column_ids.begin(), matrix.column_ids.end());
  const auto map_of_first = [&](int size) {
    return rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), ids.data(), size, 0, ranks));
  };
  const RCP<const Map> rows = map_of_first(matrix.row_count());
  std::vector<std::size_t> lengths(matrix.row_count());
  for (int row = 0; row < count(lengths); ++row) lengths[row] = matrix.starts[row + 1] - matrix.starts[row];
  auto copy = rcp(new Matrix(rows, map_of_first(count(ids)), Teuchos::ArrayView<const std::size_t>(lengths)));
  for (int row = 0; row < count(lengths); ++row) {
    const std::size_t start = matrix.starts[row];
    copy->insertLocalValues(row, static_cast<int>(lengths[row]), matrix.values.data() + start,
                            matrix.columns.data() + start);
  }
  copy->fillComplete(rows, rows);
  return copy;
}

LinkedMatrix from_tpetra(const Matrix& matrix, const Comm& comm) {
  const Map &operands = *matrix.getDomainMap(), &columns = *matrix.getColMap();
  LinkedMatrix result;
  SparseMatrix& copy = result.matrix;
  const auto owned = static_cast<int>(operands.getNodeNumElements());
  for (int k = 0; k < owned; ++k) copy.column_ids.push_back(operands.getGlobalElement(k));

  std::vector<int> places(columns.getNodeNumElements());
  std::vector<Map::global_ordinal_type> ghost_ids;
  for (int column = 0; column < count(places); ++column) {
    const auto id = columns.getGlobalElement(column);
    places[column] = operands.getLocalElement(id);
    if (places[column] >= 0) continue;
    places[column] = owned + count(ghost_ids);
    ghost_ids.push_back(id);
    copy.column_ids.push_back(id);
  }
  std::vector<int> owners(ghost_ids.size());
  operands.getRemoteIndexList(Teuchos::ArrayView<const Map::global_ordinal_type>(ghost_ids),
                              Teuchos::ArrayView<int>(owners));
  std::vector<Ghost> ghosts;
  for (int k = 0; k < count(owners); ++k) ghosts.push_back({owned + k, owners[k], ghost_ids[k]});
  result.links = link_ghosts(comm, ghosts, [&](GlobalId id) { return operands.getLocalElement(id); });

  for (int row = 0; row < static_cast<int>(matrix.getNodeNumRows()); ++row) {
    Matrix::local_inds_host_view_type at;
    Matrix::values_host_view_type values;
    matrix.getLocalRowView(row, at, values);
    for (std::size_t k = 0; k < at.extent(0); ++k) {
      copy.columns.push_back(places[at(k)]);
      copy.values.push_back(values(k));
    }
    copy.starts.push_back(copy.columns.size());
  }
  return result;
}

}  // namespace tawara::trilinos
