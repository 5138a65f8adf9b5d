#include "run/tissue_slips.hpp"

#include <fmt/core.h>

namespace tawara {

void warn_of_slips(const TissueEntry& entry, Log& log) {
  // Muscle has 100 to 400 /mm. openCARP gives that per um, and Chaste per cm.
  if (entry.chi && (*entry.chi < 1 || *entry.chi >= 1000)) {
    log.warn(entry.place->placed(
        fmt::format(R"(chi is {:g} /mm, and muscle has about {:g}. Is it "{:g} /{}"?)", *entry.chi,
                    Material::default_chi, *entry.chi, *entry.chi < 1 ? "um" : "cm")));
  }
  for (const auto* values : {&entry.sigma_i, &entry.sigma_e, &entry.sigma, &entry.diffusion}) {
    if (!*values || (*values)->size() < 2 || (**values)[0] != 0 || (**values)[1] < 1) continue;
    log.warn(entry.place->placed(fmt::format(
        "the tissue conducts across the fibers, but not along them. If [0,{:g}] has a decimal comma, write a "
        "point.",
        (**values)[1])));
  }
}

}  // namespace tawara
