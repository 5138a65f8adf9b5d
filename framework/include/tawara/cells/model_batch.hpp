#pragma once

#include "tawara/cells/batch.hpp"
#include "tawara/cells/fast_compiled.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara::cell {

/// Turns equations in the model form into a plugin: `TAWARA_PLUGIN(tawara::cell::ModelBatch<Mine>, ...)`.
template <class Model>
class ModelBatch final : public Batch {
 public:
  struct Options {
    typename Model::Options model;
    BatchOptions batch;

    __attribute__((cold)) void declare(Parameters& parameters) {
      model.declare(parameters);
      batch.declare(parameters);
    }
  };

  // Cold, so that the compiler spends little on the model's long description.
  __attribute__((cold, noinline)) ModelBatch(const Options& options, const Context& context)
      : Batch(
            equations(), Model::describe(options.model),
            [&](double* constants) { Model::derive(options.model, context.cm, constants); }, options.batch,
            context) {}

 private:
  static Equations equations() {
    Equations all = Compiled<Model>::equations();
    all.fast = FastCompiled<Model>::equations();
    return all;
  }
};

}  // namespace tawara::cell
