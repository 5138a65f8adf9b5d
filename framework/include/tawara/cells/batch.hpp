#pragma once

#include <functional>
#include <memory>

#include "tawara/cells/changes.hpp"
#include "tawara/cells/equations.hpp"
#include "tawara/cells/ionic_model.hpp"
#include "tawara/cells/strides.hpp"

namespace tawara::cell {

class Kinetics;
class Population;
class Trials;
struct PacedCells;

enum class Precision { full, mixed };

/// The keys that every model in the model form takes.
struct BatchOptions {
  enum class Kernel { tuned, reference };

  std::optional<Scheme> scheme;
  Kernel kernel = Kernel::tuned;
  double table_step = 0.05;
  Precision precision = Precision::full;
  CellChanges changes;

  /// Shared by the batches made from these options, so that none paces a cell that another has paced.
  std::shared_ptr<PacedCells> paced;

  void declare(Parameters& parameters);
};

/// Fills in the constants that follow from the parameters.
using Derive = std::function<void(double* constants)>;

/// A batch of cells of any model in the model form.
class Batch : public IonicModel, public StridingModel {
 public:
  Batch(const Equations& equations, ModelDescription description, const Derive& derive,
        const BatchOptions& options, const Context& context);
  ~Batch() override;

  /// Its values are those after all changes and pre-pacing, unless they vary from cell to cell.
  const ModelDescription& description() const override;
  std::vector<double> initial_voltages() const override;
  void advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) override;
  double stable_step(double wanted, std::optional<Scheme> scheme = {}) const override;
  void read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const override;
  void set_state(int state, const ConstVector& values) override;
  void write(int state, const Indices& cells, const ConstVector& values) override;

  CellScales scales() const override;
  void stride(const Strides& strides) override;

 private:
  ModelDescription description_;
  Scheme scheme_;
  std::vector<double> initial_voltages_;
  std::unique_ptr<Kinetics> kinetics_;
  std::unique_ptr<Trials> trials_;
  std::unique_ptr<Population> cells_;
};

}  // namespace tawara::cell
