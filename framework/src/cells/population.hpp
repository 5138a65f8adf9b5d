#pragma once

#include "cells/kinetics.hpp"

namespace tawara::cell {

/// What a model's strides go by.
struct Striding {
  CellScales scales;
  Method method;
  StageRule stages;
  ConstVector per_size;  // the reciprocal of each state's greatest size in a beat; 0 for one that stays 0
};

/// The states and constants of some cells, where the kernels run.
class Population {
 public:
  /// `cell_at(i)` gives each cell; if it is empty, all are like `typical`. The kinetics must outlive it.
  Population(const Kinetics& kinetics, int cells, const OneCell& typical,
             const std::function<OneCell(int)>& cell_at = {}, Precision precision = Precision::full);

  /// The step must name its scheme.
  void advance(const CellStep& step, const Vector& v, const ConstVector& stimulus) const;
  void stride(const Strides& strides, const Striding& striding) const;
  void read(int variable, const Indices& cells, const ConstVector& v, const Vector& values) const;
  void set_state(int state, const ConstVector& values) const;
  void write(int state, const Indices& cells, const ConstVector& values) const;

  const CellData& data() const { return data_; }

  /// The states of each cell.
  std::vector<std::vector<double>> states() const;

 private:
  const Kinetics& kinetics_;
  int cells_;
  ConstVector constants_;
  ConstVector packed_constants_;  // each fills a pack; nvcc would refuse a container of them
  Indices varying_;
  Array<float> gates_;
  CellData data_{};
};

}  // namespace tawara::cell
