#pragma once

#include <functional>
#include <optional>

#include "tawara/run/pipeline.hpp"
#include "tawara/threshold/excitability.hpp"

namespace tawara {

/// The mesh that a strip stands in for.
struct StripResolution {
  Shape shape = Shape::hexahedron;
  double h = 0;
  bool is_box = true;

  /// That of a box with as many elements in the same space. Throws InputError if the mesh has no extent.
  static StripResolution of(const MeshData& mesh);
};

/// Plane waves along a thin strip, by a domain's operator and integrator, on this rank alone.
class TuningStrip {
 public:
  /// The plan's tissue entries must have no `where`. Its mesh, stimuli and observers are ignored.
  /// Throws InputError if the cells are not excitable.
  TuningStrip(DomainPlan plan, const StripResolution& resolution);

  /// What the plan's entries add up to.
  const Material& material() const { return material_; }

  /// The diffusion coefficient that gives a velocity in mm/ms, to within 0.05%.
  ///
  /// `conductivities(diffusion)` must give an entry with that coefficient along the fibers, which run along
  /// the strip. Throws InputError if none does, as when the mesh is too coarse to carry so slow a wave.
  double diffusion_for(double velocity, const std::function<TissueEntry(double)>& conductivities,
                       Log& log) const;

 private:
  struct Passage {
    double velocity;
    double drift;  // how much faster the second half was than the first, as a share
  };

  std::shared_ptr<const Mesh> mesh_of(int cells) const;

  /// Nothing if the wave stops, or is far slower than expected.
  std::optional<Passage> passage_with(const TissueEntry& conductivities, double expected) const;

  DomainPlan plan_;
  StripResolution resolution_;
  Material material_;
  Excitability cell_;
};

}  // namespace tawara
