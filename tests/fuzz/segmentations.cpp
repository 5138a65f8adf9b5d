// A libFuzzer target for the parsers of contour tables, markups and NIfTI; scripts/fuzz builds and runs it.
//
// An input is one file. Only an image has zero bytes.

#include <cstdlib>
#include <fstream>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

#include "structures.hpp"
#include "volume.hpp"

namespace tawara {
namespace {

void read_image(const std::string& bytes) {
  const std::filesystem::path file = "labels.nii";
  std::ofstream(file, std::ios::binary) << bytes;
  const Volume volume = read_nifti(file, 0);
  if (count(volume.voxels) != volume.size[0] * volume.size[1] * volume.size[2]) std::abort();
  // A short packed file can hold an image that takes longer to outline than the fuzzer waits.
  constexpr int most_voxels = 100000;
  if (count(volume.voxels) <= most_voxels) outline(volume, guess_key(volume));
}

void read_points(const std::string& text) {
  const PointFile file = trimmed(text).substr(0, 1) == "{" ? parse_markups(text) : parse_table(text);
  for (const PointFile::Row& row : file.rows) {
    if (!std::isfinite(norm(row.position))) std::abort();
  }
  Log log;
  Segmentation segmentation;
  sort_into_structures(file, {}, std::nullopt, segmentation, log);
}

}  // namespace
}  // namespace tawara

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  try {
    if (bytes.find('\0') != std::string::npos) {
      tawara::read_image(bytes);
    } else {
      tawara::read_points(tawara::decode_text(bytes));
    }
  } catch (const tawara::InputError&) {  // NOLINT(bugprone-empty-catch): a refusal is a right answer
  }
  return 0;
}
