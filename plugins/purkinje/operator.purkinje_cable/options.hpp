#pragma once

#include <cmath>
#include <vector>

#include "tawara/mesh/selector.hpp"

namespace tawara::purkinje {

struct FixedEnds : Placed {
  Where where;
  double potential = 0;

  void declare(Parameters& p) {
    p.add("where", where, "The region whose ends are held; all ends if left out");
    p.add("potential", potential, "V at those ends").unit("mV").between(-1e4, 1e4);
  }
};

struct Options {
  double cell_length = 0;
  double cell_radius = 0;
  double gap_resistance = 0;
  std::vector<FixedEnds> fixed_ends;

  void declare(Parameters& p) {
    p.add("cell_length", cell_length, "From one gap junction to the next")
        .unit("mm")
        .between(1e-4, 100)
        .defaults_to(0.1);
    p.add("cell_radius", cell_radius, "Of a cylindrical cell").unit("mm").between(1e-4, 10).defaults_to(0.05);
    p.add("gap_resistance", gap_resistance, "Of one gap junction")
        .unit("kOhm")
        .between(1e-6, 1e9)
        .defaults_to(1);
    p.add("fixed_ends", fixed_ends, "Ends that are held at a potential; all others are sealed")
        .defaults_to_json("[]");
  }

  double section() const { return M_PI * cell_radius * cell_radius; }

  /// Of cytoplasm and gap junctions in series. S/m is mS/mm, so kOhm needs no factor.
  double equivalent_conductivity(double sigma) const {
    return sigma * cell_length / (cell_length + sigma * gap_resistance * section());
  }
};

}  // namespace tawara::purkinje
