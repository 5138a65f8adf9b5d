#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

#include "tawara/linear/linear_solver.hpp"
#include "tawara/plugin/plugin.hpp"

#include "preconditioner.hpp"
#include "tpetra.hpp"

namespace tawara::trilinos {
namespace {

using Teuchos::RCP;
using Teuchos::rcp;

class Solver : public LinearSolver {
 public:
  using Options = trilinos::Options;

  Solver(const Options& options, const Context& context)
      : matrix_(to_tpetra(context.matrix, context.comm)), tolerance_(options.tolerance) {
    problem_->setOperator(matrix_);
    if (const RCP<TpetraOperator> preconditioner = make_preconditioner(options, matrix_);
        !preconditioner.is_null()) {
      // From the right, GMRES measures the true residual; CG does so either way.
      problem_->setRightPrec(preconditioner);
    }
    const auto settings = Teuchos::parameterList();
    settings->set("Maximum Iterations", options.max_iterations).set("Convergence Tolerance", tolerance_);
    settings->set("Implicit Residual Scaling", "None")
        .set("Output Stream", RCP<std::ostream>(rcp(new Teuchos::oblackholestream)));
    if (options.method == Options::Method::cg) {
      krylov_ = rcp(new Belos::PseudoBlockCGSolMgr<double, MultiVector, TpetraOperator>(problem_, settings));
    } else {
      settings->set("Num Blocks", options.restart).set("Maximum Restarts", options.max_iterations);
      settings->set("Explicit Residual Scaling", "None");
      krylov_ =
          rcp(new Belos::PseudoBlockGmresSolMgr<double, MultiVector, TpetraOperator>(problem_, settings));
    }
  }

  SolveReport solve(const Vector& rhs, const Vector& x, double negligible) override {
    const RCP<MultiVector> b = wrap(rhs), solution = wrap(x);
    double size = 0;
    b->norm2(Teuchos::ArrayView<double>(&size, 1));
    if (size <= negligible) {
      solution->putScalar(0);
      return {true, 0, 0};
    }
    if (!std::isfinite(size)) return {false, 0, size};

    // Belos is given an absolute tolerance, which lets it honor both the relative one and the floor.
    const auto settings = Teuchos::parameterList();
    settings->set("Convergence Tolerance", std::max(tolerance_ * size, negligible));
    krylov_->setParameters(settings);
    problem_->setProblem(solution, b);
    try {
      const bool converged = krylov_->solve() == Belos::Converged;
      return {converged, krylov_->getNumIters(), krylov_->achievedTol() / size};
    } catch (const Belos::BelosError&) {  // a breakdown, which every rank sees
      return {false, krylov_->getNumIters(), NAN};
    }
  }

  void apply(const Vector& x, const Vector& y) override { matrix_->apply(*wrap(x), *wrap(y)); }

 private:
  /// Shares the vector's memory.
  RCP<MultiVector> wrap(const Vector& vector) const {
    const MultiVector::dual_view_type::t_dev column(vector.data(), vector.extent(0), 1);
    return rcp(new MultiVector(matrix_->getRowMap(), column));
  }

  using Problem = Belos::LinearProblem<double, MultiVector, TpetraOperator>;

  RCP<Matrix> matrix_;
  double tolerance_;
  RCP<Problem> problem_ = rcp(new Problem);
  RCP<Belos::SolverManager<double, MultiVector, TpetraOperator>> krylov_;
};

}  // namespace
}  // namespace tawara::trilinos

TAWARA_PLUGIN(tawara::trilinos::Solver, "trilinos",
              "Krylov solvers from Belos, preconditioned by Ifpack2 or MueLu.")
