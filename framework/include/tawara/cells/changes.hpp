#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tawara/input/codecs.hpp"

namespace tawara {

class Comm;

namespace cell {
struct Makings;
}

/// A quantity, or a nodal field that gives it. It is read once the model, and so the unit, is known.
struct CellValue : Placed {};

template <>
struct Codec<CellValue> : PlainCodec<Form::Sort::any> {
  static void read(const Input& input, const Declaration& /*rules*/, CellValue& value) {
    value.place = input;
  }
};

struct Drug {
  struct Block : Placed {
    double ic50 = 0;
    double hill = 0;

    void declare(Parameters& parameters);
  };

  CellValue concentration;
  Named<Block> blocks;

  void declare(Parameters& parameters);
};

struct Prepacing : Placed {
  std::optional<double> cycle_length;
  std::optional<int> beats;
  std::optional<double> tolerance;
  std::optional<double> amplitude;
  double duration = 0;
  std::optional<double> dt;

  void declare(Parameters& parameters);
};

/// How cells depart from their published model.
struct CellChanges : Placed {
  Named<CellValue> parameters;
  Named<CellValue> scale;
  std::vector<Drug> drugs;
  Named<CellValue> initial;
  std::optional<Prepacing> prepace;

  void declare(Parameters& keys);
};

/// A nodal field over the cells of one batch.
struct CellField {
  static constexpr int most_levels = 32;

  std::vector<double> values;  // of this rank's cells

  /// Rising, and the same on every rank: all the values that it takes, or if those are too many, evenly
  /// spaced ones from the least to the greatest.
  std::vector<double> levels;
};

/// What the tissue tells a batch of cells. Every rank makes the batch at once.
struct CellSurroundings {
  const Comm& comm;
  std::function<CellField(const std::string& name)> field;  // collective

  /// From later entries, to follow the cell's own. A model that carries them out empties the list.
  std::vector<const CellChanges*> changes;

  /// If set, a model that names its fast currents keeps no cells, and passes on what would make them.
  std::function<void(const cell::Makings&)> take_over{};
};

}  // namespace tawara
