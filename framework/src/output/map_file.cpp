#include "tawara/output/map_file.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "tawara/support/error.hpp"

namespace tawara {
namespace {

constexpr std::uint64_t newest_format = 1;
constexpr const char* foreign = "not a map as Tawara writes it, or changed since.";

/// Items read at once: few enough to stay in the cache.
constexpr std::uint64_t batch = 4096;

}  // namespace

/// One array of the file, read from its start.
class MapFile::Block {
 public:
  Block(const MapFile& map, std::uint64_t offset) : map_(map), stream_(map.file_, std::ios::binary) {
    if (offset > map.data_size_ || sizeof left_ > map.data_size_ - offset) map.refuse("cut short.");
    stream_.seekg(static_cast<std::streamoff>(map.data_start_ + offset));
    stream_.read(reinterpret_cast<char*>(&left_), sizeof left_);
    if (left_ > map.data_size_ - offset - sizeof left_) map.refuse("cut short.");
  }

  std::uint64_t bytes_left() const { return left_; }

  template <class T>
  void read(std::vector<T>& items, std::uint64_t length) {
    const std::uint64_t bytes = length * sizeof(T);
    if (bytes > left_) map_.refuse(foreign);
    items.resize(length);
    if (!stream_.read(reinterpret_cast<char*>(items.data()), static_cast<std::streamsize>(bytes)))
      map_.refuse(foreign);
    left_ -= bytes;
  }

 private:
  const MapFile& map_;
  std::ifstream stream_;
  std::uint64_t left_ = 0;
};

MapFile::MapFile(std::filesystem::path file) : file_(std::move(file)) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file_, error);
  if (error) refuse(fmt::format("cannot be read: {}.", error.message()));
  std::ifstream stream(file_, std::ios::binary);
  if (!stream) refuse("cannot be opened.");

  // The XML has one tag a line, and the data follows it.
  bool is_ours = false, is_nodal = false, has_data = false;
  for (char line[1024]; !has_data && stream.getline(line, sizeof line);) {
    const std::string tag = line;
    const auto starts_with = [&](const char* start) { return tag.rfind(start, 0) == 0; };
    if (starts_with("<Piece ")) node_count_ = whole_number(attribute(tag, "NumberOfPoints"));
    if (starts_with("<PointData>") || starts_with("</PointData>")) is_nodal = !is_nodal;
    has_data = tag == R"(<AppendedData encoding="raw">)";
    if (!starts_with("<DataArray ")) continue;
    const std::string name = attribute(tag, "Name");
    if (is_nodal) {
      names_.push_back(name);
      offsets_.push_back(whole_number(attribute(tag, "offset")));
    } else if (name == "Points" || name == "connectivity" || name == "types") {
      mesh_offsets_[name] = whole_number(attribute(tag, "offset"));
    } else if (name == "tawara_format") {
      const std::size_t first = tag.find('>') + 1;
      if (whole_number(tag.substr(first, tag.rfind('<') - first)) > newest_format)
        refuse("written by a newer Tawara. Use that one.");
      is_ours = true;
    }
  }
  if (!is_ours || !has_data || stream.get() != '_') refuse(foreign);
  data_start_ = stream.tellg();
  data_size_ = size - data_start_;
  if (node_count_ > data_size_) refuse("cut short.");
}

std::vector<double> MapFile::array(const std::string& name) const { return numbers(nodal_array(name), 1); }

std::vector<double> MapFile::array(const std::string& name, const std::vector<int>& nodes) const {
  return numbers(nodal_array(name), 1, &nodes);
}

std::vector<Vec3> MapFile::positions(const std::vector<int>& nodes) const {
  const std::vector<double> flat = numbers(mesh_array("Points"), 3, &nodes);
  std::vector<Vec3> points;
  for (std::size_t k = 0; k < flat.size(); k += 3) points.emplace_back(flat[k], flat[k + 1], flat[k + 2]);
  return points;
}

void MapFile::read_elements(const std::function<void(const std::vector<Element>&)>& take) const {
  std::array<std::optional<Shape>, 256> shape_of_type;
  for (int shape = 0; shape <= static_cast<int>(Shape::pyramid); ++shape)
    shape_of_type[info(static_cast<Shape>(shape)).vtk_type] = static_cast<Shape>(shape);

  Block type_block(*this, mesh_array("types")), corner_block(*this, mesh_array("connectivity"));
  std::vector<std::uint8_t> types;
  std::vector<std::uint64_t> corners;
  std::vector<Element> elements;
  while (type_block.bytes_left() > 0) {
    type_block.read(types, std::min(batch, type_block.bytes_left()));
    elements.resize(types.size());
    std::uint64_t length = 0;
    for (std::size_t k = 0; k < types.size(); ++k) {
      if (!shape_of_type[types[k]]) refuse(foreign);
      elements[k].shape = *shape_of_type[types[k]];
      length += elements[k].size();
    }
    corner_block.read(corners, length);
    std::uint64_t highest = 0;
    for (const std::uint64_t corner : corners) highest = std::max(highest, corner);
    if (highest >= node_count_ || highest > std::numeric_limits<int>::max()) refuse(foreign);
    const std::uint64_t* next = corners.data();
    for (Element& element : elements) {
      for (int& node : element) node = static_cast<int>(*next++);
      // VTK's prism is the mirror image of ours.
      if (element.shape != Shape::prism) continue;
      const Element stored = element;
      for (int a = 0; a < element.size(); ++a) element.nodes[a] = stored.nodes[info(Shape::prism).mirror[a]];
    }
    take(elements);
  }
}

std::uint64_t MapFile::mesh_array(const std::string& name) const {
  const auto found = mesh_offsets_.find(name);
  if (found == mesh_offsets_.end()) refuse(foreign);
  return found->second;
}

std::uint64_t MapFile::nodal_array(const std::string& name) const {
  return offsets_.at(std::find(names_.begin(), names_.end(), name) - names_.begin());
}

std::vector<double> MapFile::numbers(std::uint64_t offset, int width, const std::vector<int>* nodes) const {
  Block block(*this, offset);
  if (block.bytes_left() != node_count_ * width * sizeof(double)) refuse(foreign);
  std::vector<double> values, part;
  if (nodes == nullptr) {
    block.read(values, node_count_ * width);
  } else {
    std::uint64_t first = 0, end = 0;  // the nodes in `part`
    for (const std::uint64_t node : *nodes) {
      while (node >= end) {
        if (end == node_count_) refuse(foreign);
        first = std::exchange(end, std::min(end + batch, node_count_));
        block.read(part, (end - first) * width);
      }
      for (int k = 0; k < width; ++k) values.push_back(part.at((node - first) * width + k));
    }
  }
  if (!std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); })) refuse(foreign);
  return values;
}

std::string MapFile::attribute(const std::string& tag, const std::string& name) const {
  const std::string opening = " " + name + "=\"";
  const std::size_t found = tag.find(opening);
  if (found == std::string::npos) refuse(foreign);
  const std::size_t first = found + opening.size();
  return tag.substr(first, tag.find('"', first) - first);
}

std::uint64_t MapFile::whole_number(const std::string& text) const {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) refuse(foreign);
  return number;
}

void MapFile::refuse(const std::string& why) const {
  throw InputError::placed(fmt::format("{}: {}", file_.string(), why));
}

void require_same_nodes(const MapFile& reference, const MapFile& other) {
  if (reference.node_count() != other.node_count()) {
    throw InputError(fmt::format("the maps are on different meshes, of {} and {} nodes.",
                                 reference.node_count(), other.node_count()));
  }
  const std::vector<double> a = reference.coordinates(), b = other.coordinates();
  constexpr double slack = 1e-4;  // mm; allows for a mesh that has been through single precision
  for (std::size_t k = 0; k < a.size(); k += 3) {
    const Vec3 here(a[k], a[k + 1], a[k + 2]), there(b[k], b[k + 1], b[k + 2]);
    if (norm(here - there) <= slack) continue;
    throw InputError(
        fmt::format("the maps are on different meshes: node {} is at {} in one and {} in the other.", k / 3,
                    to_string(here), to_string(there)));
  }
}

}  // namespace tawara
