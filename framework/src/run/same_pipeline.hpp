#pragma once

#include <optional>
#include <string>

#include "tawara/run/pipeline.hpp"

namespace tawara {

/// A pipeline's JSON before and after set-up, which fills in the defaults that depend on the mesh.
struct PipelineText {
  std::string as_read;
  std::string as_set_up;
};

/// The first setting in which a stored pipeline differs from this one, in words. The duration and what cannot
/// change a result are not compared; nor are the folders of files, so that a project can be moved.
std::optional<std::string> first_difference(const std::string& stored, const PipelineText& ours,
                                            Registry& registry);

/// In words, if both pipelines have a further domain of one name, but at different places among the others.
std::optional<std::string> difference_in_order_of_domains(const std::string& stored,
                                                          const PipelineText& ours);

}  // namespace tawara
