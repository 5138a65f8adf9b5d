#include "xdmf_series.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/support/disk_room.hpp"
#include "tawara/support/text.hpp"

namespace tawara::fields {
namespace {

constexpr const char* xdmf_header = R"(<?xml version="1.0"?>
<Xdmf Version="3.0">
<Domain>
<Grid Name="fields" GridType="Collection" CollectionType="Temporal">
)";
constexpr const char* xdmf_footer = "</Grid>\n</Domain>\n</Xdmf>\n";
constexpr int fields_format_version = 1;

/// XDMF's name and number for each Shape.
constexpr std::pair<const char*, int> topologies[] = {
    {"Polyvertex", 1},  {"Polyline", 2},   {"Triangle", 4}, {"Quadrilateral", 5},
    {"Tetrahedron", 6}, {"Hexahedron", 9}, {"Wedge", 8},    {"Pyramid", 7}};

}  // namespace

XdmfSeries::XdmfSeries(const std::string& file, std::vector<std::string> names, const Mesh& mesh,
                       OutputFolder& output)
    : names_(std::move(names)),
      mesh_(mesh),
      blocks_(mesh),
      xml_(output.claim(file, ".xdmf"), mesh.comm(), xdmf_footer),
      data_path_(output.claim(std::filesystem::path(file).replace_extension(".h5"), ".h5")),
      outline_(data_path_, mesh.comm()) {}

void XdmfSeries::reserve(GlobalId array_bytes) const {
  // HDF5's headers, and its list of the frames' names, which doubles now and then.
  const GlobalId overhead = 65536 + 32 * frames_;
  mesh_.comm().on_root([&] { reserve_room(data_path_, static_cast<double>(array_bytes + overhead)); });
}

template <class T>
std::string XdmfSeries::write_item(const std::string& name, const T* block, std::size_t rows, int columns) {
  const GlobalId all_rows = mesh_.comm().total(static_cast<GlobalId>(rows));
  if (!only_describes_) {
    const GlobalId bytes = all_rows * columns * GlobalId{sizeof(T)};
    reserve(bytes);
    data_->write(name, block, rows, columns);
    outline_.add_array(data_->first_byte_of(name), bytes);
  }
  return fmt::format(
      R"(<DataItem Dimensions="{}{}" DataType="{}" Precision="{}" Format="HDF">{}:{}</DataItem>)", all_rows,
      columns > 1 ? " " + std::to_string(columns) : "", std::is_integral_v<T> ? "Int" : "Float", sizeof(T),
      xml_escaped(data_path_.filename().string()), name);
}

std::string XdmfSeries::write_topology() {
  const std::vector<Shape> shapes = blocks_.shapes();
  const std::vector<GlobalId> corners = blocks_.connectivity();
  const auto highest = std::max_element(shapes.begin(), shapes.end());
  const auto shape = static_cast<Shape>(mesh_.comm().max(shapes.empty() ? 0 : static_cast<int>(*highest)));
  const GlobalId elements = mesh_.facts().elements;
  if (mesh_.comm().all(std::count(shapes.begin(), shapes.end(), shape) == count(shapes))) {
    return fmt::format(
        R"(<Topology TopologyType="{}" NumberOfElements="{}" NodesPerElement="{}">{}</Topology>)",
        topologies[static_cast<int>(shape)].first, elements, info(shape).corners,
        write_item("/mesh/elements", corners.data(), shapes.size(), info(shape).corners));
  }
  std::vector<GlobalId> tagged;
  auto next = corners.begin();
  for (const Shape each : shapes) {
    tagged.push_back(topologies[static_cast<int>(each)].second);
    for (int corner = 0; corner < info(each).corners; ++corner) tagged.push_back(*next++);
  }
  return fmt::format(R"(<Topology TopologyType="Mixed" NumberOfElements="{}">{}</Topology>)", elements,
                     write_item("/mesh/elements", tagged.data(), tagged.size(), 1));
}

void XdmfSeries::open() {
  outline_.restore();
  only_describes_ = !xml_.is_empty();
  reserve(0);
  data_.emplace(data_path_, mesh_.comm(), only_describes_ ? Hdf5File::Mode::extend : Hdf5File::Mode::create);
  const GlobalId version = fields_format_version;
  write_item("/tawara_format", &version, mesh_.comm().is_root() ? 1 : 0, 1);
  const std::vector<Vec3> positions = blocks_.positions();
  const std::string points =
      write_item("/mesh/points", reinterpret_cast<const double*>(positions.data()), positions.size(), 3);
  mesh_xml_ = fmt::format("{}\n<Geometry GeometryType=\"XYZ\">{}</Geometry>\n", write_topology(), points);
  only_describes_ = false;
}

void XdmfSeries::add_frame(GlobalId number, double time, const std::vector<std::vector<float>>& arrays) {
  frames_ = number;
  if (!data_) open();
  std::string frame =
      fmt::format("{}<Grid Name=\"mesh\" GridType=\"Uniform\">\n<Time Value=\"{:.12g}\"/>\n{}",
                  xml_.is_empty() ? xdmf_header : "", time, mesh_xml_);
  for (int k = 0; k < count(arrays); ++k) {
    const std::vector<float> block = blocks_.nodes().to_block(arrays[k]);
    frame += fmt::format("<Attribute Name=\"{}\" AttributeType=\"Scalar\" Center=\"Node\">{}</Attribute>\n",
                         xml_escaped(names_[k]),
                         write_item(fmt::format("/frames/{}/{}", number, k), block.data(), block.size(), 1));
  }
  // The description never names data that is not yet on disk.
  data_->flush();
  xml_.append(frame + "</Grid>\n");
}

void XdmfSeries::close() {
  if (!data_) return;
  data_.reset();
  if (mesh_.comm().is_root()) release_room(data_path_);
}

void XdmfSeries::save_or_load(Archive& archive) {
  xml_.save_or_load(archive);
  outline_.save_or_load_as("outline", archive);
}

}  // namespace tawara::fields
