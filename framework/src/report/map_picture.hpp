#pragma once

#include "report/image.hpp"
#include "report/style.hpp"

namespace tawara::report {

/// The bodies in a map's colors, above a color bar, the axes' directions and a scale of length.
Image picture_of(const std::vector<Body>& bodies, const Legend& legend, const Palette& palette,
                 const PictureOptions& options);

}  // namespace tawara::report
