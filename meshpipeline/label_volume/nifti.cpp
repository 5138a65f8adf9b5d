#include <cerrno>
#include <cstring>
#include <map>
#include <memory>

#include <fmt/core.h>
#include <zlib.h>

#include "tawara/support/binary_numbers.hpp"
#include "tawara/support/error.hpp"
#include "tawara/support/memory.hpp"

#include "volume.hpp"

namespace tawara {
namespace {

using Type = NumberType;

/// The bytes of a file that may be compressed.
class Stream {
 public:
  explicit Stream(const std::filesystem::path& path) : file_(nullptr, gzclose) {
    std::error_code failure;
    if (!std::filesystem::is_regular_file(path, failure))
      throw InputError(failure ? failure.message() : "this is not a file.");
    file_.reset(gzopen(path.c_str(), "rb"));
    if (!file_) throw InputError(std::strerror(errno));
  }

  std::string read(std::size_t size, const char* what) {
    std::string bytes(size, '\0');
    const int got = gzread(file_.get(), bytes.data(), static_cast<unsigned>(size));
    if (got < 0) throw InputError(fmt::format("the compressed data are damaged, in {}.", what));
    offset_ += got;
    if (got < count(bytes))
      throw InputError(fmt::format("the file ends at byte {}, within {}. Is it cut short?", offset_, what));
    return bytes;
  }

  void skip_to(double offset, const char* what) {
    while (offset_ + 1 <= offset) read(static_cast<std::size_t>(std::min(offset - offset_, 65536.0)), what);
  }

  /// Reaching the end of a compressed stream tests its checksum.
  void check_end() {
    char byte = 0;
    int error = Z_OK;
    gzread(file_.get(), &byte, 1);
    gzerror(file_.get(), &error);
    if (error != Z_OK) throw InputError("the compressed data are damaged or cut short, at their end.");
  }

 private:
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  double offset_ = 0;
};

/// The fields of either version of the header. Each has its place and type in version 1, then in version 2.
class Header {
 public:
  explicit Header(Stream& stream) : bytes_(stream.read(348, "the header")) {
    const auto is_known = [](double size) { return size == 348 || size == 540; };
    if (!is_known(decoded(bytes_, Type::int32, encoding_))) encoding_ = Encoding::big_endian;
    const double size = decoded(bytes_, Type::int32, encoding_);
    is_second_ = size == 540;
    const std::string magic = bytes_.substr(is_second_ ? 4 : 344, 3);
    if (!is_known(size) || (magic != "n+1" && magic != "n+2")) {
      throw InputError("this is not a NIfTI image with its header and voxels in one file (.nii or .nii.gz).");
    }
    if (is_second_) bytes_ += stream.read(540 - 348, "the header");
  }

  Encoding encoding() const { return encoding_; }
  double dim(int item) const { return field({40, Type::int16}, {16, Type::int64}, item); }
  double datatype() const { return field({70, Type::int16}, {12, Type::int16}); }
  double pixdim(int item) const { return field({76, Type::float32}, {104, Type::float64}, item); }
  double vox_offset() const { return field({108, Type::float32}, {168, Type::int64}); }
  double scl_slope() const { return field({112, Type::float32}, {176, Type::float64}); }
  double scl_inter() const { return field({116, Type::float32}, {184, Type::float64}); }
  double xyzt_units() const { return field({123, Type::uint8}, {500, Type::int32}); }
  double qform_code() const { return field({252, Type::int16}, {344, Type::int32}); }
  double sform_code() const { return field({254, Type::int16}, {348, Type::int32}); }
  /// b, c, d and the offset.
  double quatern(int item) const { return field({256, Type::float32}, {352, Type::float64}, item); }
  double srow(int item) const { return field({280, Type::float32}, {400, Type::float64}, item); }

 private:
  using Place = std::pair<std::size_t, Type>;

  double field(Place first, Place second, int item = 0) const {
    const auto [start, type] = is_second_ ? second : first;
    return decoded(std::string_view(bytes_).substr(start + item * size_of(type)), type, encoding_);
  }

  std::string bytes_;
  Encoding encoding_ = Encoding::little_endian;
  bool is_second_ = false;
};

Type voxel_type(const Header& header) {
  const std::map<double, Type> types{
      {2, Type::uint8},  {4, Type::int16},    {8, Type::int32},    {16, Type::float32}, {64, Type::float64},
      {256, Type::int8}, {512, Type::uint16}, {768, Type::uint32}, {1024, Type::int64}, {1280, Type::uint64}};
  const auto found = types.find(header.datatype());
  if (found == types.end())
    throw InputError(fmt::format("the header's datatype, {}, is not a plain number.", header.datatype()));
  return found->second;
}

/// By the sform if there is one, else by the qform, else by the voxel sizes alone.
void place(const Header& header, Volume& volume) {
  const bool has_qform = header.qform_code() > 0;
  const Vec3 turn = has_qform ? Vec3(header.quatern(0), header.quatern(1), header.quatern(2)) : Vec3();
  const double scalar = std::sqrt(std::max(0.0, 1 - dot(turn, turn)));
  for (int axis = 0; axis < 3; ++axis) {
    Vec3 step;
    step[axis] = header.pixdim(axis + 1) * (axis == 2 && has_qform && header.pixdim(0) < 0 ? -1 : 1);
    volume.steps[axis] = step + 2 * cross(turn, cross(turn, step) + scalar * step);
    volume.origin[axis] = has_qform ? header.quatern(3 + axis) : 0;
    if (header.sform_code() <= 0) continue;
    volume.steps[axis] = {header.srow(axis), header.srow(4 + axis), header.srow(8 + axis)};
    volume.origin[axis] = header.srow(4 * axis + 3);
  }
  const int unit = static_cast<int>(header.xyzt_units()) & 7;
  const double mm = unit == 1 ? 1e3 : unit == 3 ? 1e-3 : 1;
  volume.origin = mm * volume.origin;
  bool is_sound = norm(volume.origin) < 1e9;
  for (Vec3& step : volume.steps) {
    step = mm * step;
    is_sound = is_sound && norm(step) > 1e-6 && norm(step) < 1e6;
  }
  const auto& [x, y, z] = volume.steps;
  if (!is_sound || !(std::abs(dot(cross(x, y), z)) > 0.1 * norm(x) * norm(y) * norm(z))) {
    throw InputError(
        fmt::format("the header gives the voxels no proper shape: their edges are {}, {} and {}, from {}.",
                    to_string(x), to_string(y), to_string(z), to_string(volume.origin)));
  }
}

/// The index of a voxel's value, which is added if it is new.
std::uint8_t index_of(double value, Volume& volume) {
  if (!(std::abs(value) < 1e9) || std::abs(value - std::round(value)) > 0.01) {
    throw InputError(fmt::format("voxel {} holds {}, which is not a label. Is this a segmentation?",
                                 volume.voxels.size(), value));
  }
  std::vector<int>& values = volume.values;
  const auto index = std::find(values.begin(), values.end(), std::lround(value)) - values.begin();
  if (index == 256) throw InputError("the image has over 256 different values. Is this a segmentation?");
  if (index == count(values)) values.push_back(static_cast<int>(std::lround(value)));
  return static_cast<std::uint8_t>(index);
}

}  // namespace

Volume read_nifti(const std::filesystem::path& file, int frame) {
  Stream stream(file);
  const Header header(stream);
  const Vec3 size(header.dim(1), header.dim(2), header.dim(3));
  const double voxels = size[0] * size[1] * size[2];
  if (header.dim(0) < 3 || std::min({size[0], size[1], size[2]}) < 2 ||
      voxels > std::min(2e9, installed_memory() / 8)) {
    throw InputError(fmt::format(
        "the header gives {} dimensions and {} x {} x {} voxels, which is no volume that can be used.",
        header.dim(0), size[0], size[1], size[2]));
  }
  if (const double frames = header.dim(0) > 3 ? std::max(1.0, header.dim(4)) : 1; frame >= frames) {
    throw InputError("frame", fmt::format("the image has {} time frames, counted from 0.", frames));
  }
  Volume volume;
  for (int axis = 0; axis < 3; ++axis) volume.size[axis] = static_cast<int>(size[axis]);
  place(header, volume);

  const Type type = voxel_type(header);
  const bool is_scaled = std::isfinite(header.scl_slope()) && header.scl_slope() != 0;
  const double start = header.vox_offset() >= 352 ? header.vox_offset() : 352;
  stream.skip_to(start + frame * voxels * static_cast<double>(size_of(type)), "what precedes the voxels");
  double last = NAN;
  std::uint8_t index = 0;
  // In pieces, so that memory follows what the file holds and not what it claims.
  for (auto left = static_cast<std::size_t>(voxels); left > 0;) {
    std::vector<double> piece(std::min<std::size_t>(left, 1 << 16));
    decode(stream.read(piece.size() * size_of(type), "the voxels"), type, header.encoding(), piece.data());
    for (const double value : piece) {
      if (value != last)
        index = index_of(is_scaled ? value * header.scl_slope() + header.scl_inter() : value, volume);
      last = value;
      volume.voxels.push_back(index);
    }
    left -= piece.size();
  }
  stream.check_end();
  return volume;
}

}  // namespace tawara
