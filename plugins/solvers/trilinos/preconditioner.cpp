#include "preconditioner.hpp"

#include <Ifpack2_Parameters.hpp>
#include <MueLu_MasterList.hpp>

#include "tawara/support/text.hpp"

#include "tpetra.hpp"

namespace tawara::trilinos {
namespace {

/// Trilinos tells 1 from 1.0, and so does this.
void tune(Teuchos::ParameterList& settings, const std::string& name, const Input& value) {
  const std::string json = value.json();
  if (value.is_object()) {
    for (const std::string& key : value.keys()) tune(settings.sublist(name), key, value[key]);
  } else if (value.is_text()) {
    settings.set(name, value.text());
  } else if (json == "true" || json == "false") {
    settings.set(name, value.flag());
  } else if (json.find_first_of(".eE") == std::string::npos) {
    int whole = 0;
    Codec<int>::read(value, Declaration(), whole);
    settings.set(name, whole);
  } else {
    settings.set(name, value.quantity(""));
  }
}

/// Ifpack2 passes over names that it does not know, and MueLu answers them with all its settings.
void require_known(const Named<Input>& tuning, const Teuchos::ParameterList& valid,
                   const std::string& package) {
  std::vector<std::string> names;
  for (const auto& entry : valid) names.push_back(entry.first);
  for (const auto& [name, value] : tuning) {
    const bool is_for_one_level = value.is_object() && name.rfind("level ", 0) == 0;
    if (valid.isParameter(name) || is_for_one_level) continue;
    const std::string advice = suggestion(name, names);
    value.refuse(package + " has no such parameter. " + advice.substr(0, advice.find("Choose from")) +
                 "Its manual lists them.");
  }
}

Teuchos::ParameterList ifpack2_parameters() {
  Teuchos::ParameterList valid;
  Ifpack2::getValidParameters(valid);
  return valid.set("chebyshev: boost factor", 0.0);
}

/// Ifpack2's estimate of the largest eigenvalue can be far too low on an unstructured mesh. Its own
/// margin of a tenth then leaves the polynomial indefinite, and CG breaks down.
void set_chebyshev(Teuchos::ParameterList& settings, int degree) {
  settings.set("chebyshev: degree", degree).set("chebyshev: boost factor", 1.4);
}

/// MueLu's, unless a type of Ifpack2's is named.
Teuchos::RCP<TpetraOperator> make_tuned(const std::string& ifpack2_type, const Teuchos::RCP<Matrix>& matrix,
                                        Teuchos::ParameterList settings, const Named<Input>& tuning) {
  if (ifpack2_type.empty()) {
    require_known(tuning, *MueLu::MasterList::List(), "MueLu");
  } else {
    require_known(tuning, ifpack2_parameters(), "Ifpack2");
  }
  for (const auto& [name, value] : tuning) tune(settings, name, value);

  try {
    return ifpack2_type.empty() ? make_muelu(matrix, settings) : make_ifpack2(ifpack2_type, matrix, settings);
  } catch (const std::exception& error) {
    if (tuning.empty()) throw;
    throw InputError("tuning",
                     "Trilinos refused these parameters: " + std::string(error.what()).substr(0, 600));
  }
}

}  // namespace

Teuchos::RCP<TpetraOperator> make_preconditioner(const Options& options, const Teuchos::RCP<Matrix>& matrix) {
  using Kind = Options::Preconditioner;
  Teuchos::ParameterList settings;
  std::string ifpack2_type;
  switch (options.preconditioner) {
    case Kind::none:
      if (!options.tuning.empty()) throw InputError("tuning", "there is no preconditioner to tune.");
      return Teuchos::null;
    case Kind::jacobi:
      ifpack2_type = "RELAXATION";
      settings.set("relaxation: type", "Jacobi");
      break;
    case Kind::chebyshev:
      ifpack2_type = "CHEBYSHEV";
      set_chebyshev(settings, options.degree);
      break;
    case Kind::ilu:
      ifpack2_type = "RILUK";
      settings.set("fact: iluk level-of-fill", options.fill);
      break;
    case Kind::muelu:
      settings.set("verbosity", "none").set("smoother: type", "CHEBYSHEV");
      set_chebyshev(settings.sublist("smoother: params"), options.degree);
      break;
  }
  return make_tuned(ifpack2_type, matrix, settings, options.tuning);
}

std::vector<Coarsening> coarsen(const SparseMatrix& matrix, const Comm& comm, int fewest_rows,
                                const Named<Input>& tuning) {
  Teuchos::ParameterList settings;
  settings.set("verbosity", "none").set("smoother: pre or post", "none").set("coarse: type", "none");
  settings.set("coarse: max size", fewest_rows).set("max levels", 20);
  std::vector<Coarsening> steps;
  for (const MueLuLevel& level : coarse_levels(*make_tuned("", to_tpetra(matrix, comm), settings, tuning))) {
    steps.push_back({from_tpetra(*level.restriction, comm), from_tpetra(*level.prolongation, comm),
                     from_tpetra(*level.coarse, comm)});
  }
  return steps;
}

}  // namespace tawara::trilinos
