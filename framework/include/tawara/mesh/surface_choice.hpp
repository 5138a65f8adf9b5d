#pragma once

#include "tawara/geometry/surface_walker.hpp"
#include "tawara/mesh/labels.hpp"
#include "tawara/mesh/selector.hpp"
#include "tawara/mesh/stage.hpp"

namespace tawara {

/// Triangles as a pipeline gives them: a label, a selector of nodes, or the keys with which to read a file.
struct SurfaceSource {
  LabelName label;
  Where where;
  std::optional<Recipe<MeshStage>> reader;

  /// Ends the help of a key that is a list of them.
  static constexpr const char* forms =
      R"(: a label's name or number, a selector, a file as {"file": ...}, or a list of those)";
};

template <>
struct Codec<SurfaceSource> : PlainCodec<Form::Sort::any> {
  static void read(const Input& input, const Declaration& rules, SurfaceSource& source);
};

/// The largest connected part of what the sources name together, or of the whole surface of the mesh if there
/// are none. Warns if that leaves much out. Throws InputError, blaming the key, if a source has no triangles.
Surface chosen_surface(const char* key, const std::vector<SurfaceSource>& sources, const MeshData& mesh,
                       const MeshStage::Context& context);

/// The place on a surface nearest to a point that the user gave. Throws InputError, blaming the key, if the
/// point is far from it.
Spot chosen_spot(const char* key, const Vec3& point, const SurfaceWalker& surface);

}  // namespace tawara
