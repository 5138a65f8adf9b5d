#pragma once

#include <optional>

#include "tawara/input/codecs.hpp"

#include "dense_inverse.hpp"

namespace tawara::amg {

/// An approximate inverse that is symmetric and positive definite: one cycle on MueLu's hierarchy, or a
/// Chebyshev polynomial alone where that does as well.
class Multigrid {
 public:
  struct Options {
    int degree = 0;
    Named<Input> tuning;
  };

  Multigrid(LinkedMatrix source, const Comm& comm, const Options& options, bool may_be_polynomial);

  /// Fill this with the residual over the matrix's diagonal, and then `cycle` gives the correction.
  const Singles& input() const { return levels_[0].b; }
  const Singles& cycle() { return cycle(0, true); }

  /// Improves the last correction, for an input that may have changed.
  const Singles& cycle_again() { return cycle(0, false); }

  const std::vector<double>& diagonal() const { return levels_[0].diagonal; }

 private:
  /// Each row is divided by its diagonal entry.
  struct Level {
    Level(const LinkedMatrix& source, const Comm& comm);

    void make_room(int entries);
    void use_chebyshev(double lowest, int degree);
    void smooth_from_zero();
    void smooth(int first_step);

    SingleMatrix matrix;
    std::vector<double> diagonal;
    double highest = 0;        // above every eigenvalue, or so close to it that the steps still converge
    std::vector<float> steps;  // of Richardson's iteration
    bool is_visited_twice = false;
    Singles b, x, spare;
  };

  const Singles& cycle(int depth, bool from_zero);

  std::vector<Level> levels_;
  std::vector<SingleMatrix> restrictions_;
  std::vector<SingleMatrix> prolongations_;
  std::optional<DenseInverse> coarsest_;
};

}  // namespace tawara::amg
