#include "tawara/output/vtu.hpp"

#include <optional>
#include <utility>

#include <fmt/core.h>

#include "tawara/output/mesh_blocks.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

constexpr int maps_format_version = 1;

/// The XML that comes before the raw data, whose arrays must follow in the opposite order. meshio renumbers
/// each offset as it goes through the data, and takes the first tag that has the next one. In the same order,
/// that could be a tag that it has already renumbered.
std::string vtu_header(const MeshFacts& facts, GlobalId corner_count, const std::vector<NodalArray>& arrays) {
  GlobalId offset = 0;
  const auto array = [&](const char* type, const std::string& name, GlobalId bytes, int components = 1) {
    const std::string width = components > 1 ? fmt::format(R"( NumberOfComponents="{}")", components) : "";
    return fmt::format("<DataArray type=\"{}\" Name=\"{}\"{} format=\"appended\" offset=\"{}\"/>\n", type,
                       xml_escaped(name), width, std::exchange(offset, offset + 8 + bytes));
  };
  std::string tags = "</PointData>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  for (auto nodal = arrays.rbegin(); nodal != arrays.rend(); ++nodal)
    tags.insert(0, array("Float64", nodal->name, 8 * facts.nodes));
  tags.insert(0, "<CellData>\n" + array("Int32", "label", 4 * facts.elements) + "</CellData>\n<PointData>\n");
  tags.insert(0, array("UInt8", "types", facts.elements) + "</Cells>\n");
  tags.insert(0, array("Int64", "offsets", 8 * facts.elements));
  tags.insert(0, array("Int64", "connectivity", 8 * corner_count));
  tags.insert(0, "<Points>\n" + array("Float64", "Points", 24 * facts.nodes, 3) + "</Points>\n<Cells>\n");
  return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<FieldData>
<DataArray type="Int32" Name="tawara_format" NumberOfTuples="1" format="ascii">{}</DataArray>
</FieldData>
<Piece NumberOfPoints="{}" NumberOfCells="{}">
{})",
                     maps_format_version, facts.nodes, facts.elements, tags);
}

/// Writes an array's length in bytes, then every rank's block of it.
template <class T>
void append(const Comm& comm, std::optional<WholeFile>& file, std::vector<T> block) {
  const GlobalId bytes = comm.total(static_cast<GlobalId>(block.size() * sizeof(T)));
  if (!comm.is_root()) return comm.send(block, 0);
  file->stream().write(reinterpret_cast<const char*>(&bytes), sizeof bytes);
  for (int rank = 0; rank < comm.size(); ++rank) {
    if (rank > 0) comm.receive(block, rank);
    file->stream().write(reinterpret_cast<const char*>(block.data()),
                         static_cast<std::streamsize>(block.size() * sizeof(T)));
  }
}

}  // namespace

void write_vtu(const std::filesystem::path& file, const Mesh& mesh, const std::vector<NodalArray>& arrays) {
  const Comm& comm = mesh.comm();
  const MeshBlocks blocks(mesh);
  const std::vector<Shape> shapes = blocks.shapes();
  GlobalId own_corners = 0;
  for (const Shape shape : shapes) own_corners += info(shape).corners;
  const GlobalId all_corners = comm.total(own_corners);

  std::optional<WholeFile> out;
  if (comm.is_root()) out.emplace(file).stream() << vtu_header(mesh.facts(), all_corners, arrays);
  for (auto array = arrays.rbegin(); array != arrays.rend(); ++array)
    append(comm, out, blocks.nodes().to_block(array->values()));
  append(comm, out, blocks.labels());
  std::vector<GlobalId> ends(shapes.size());
  std::vector<std::uint8_t> types(shapes.size());
  GlobalId end = comm.total_before(own_corners);
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    const ShapeInfo& shape = info(shapes[k]);
    ends[k] = end += shape.corners;
    types[k] = static_cast<std::uint8_t>(shape.vtk_type);
  }
  append(comm, out, std::move(types));
  append(comm, out, std::move(ends));
  append(comm, out, blocks.connectivity());
  append(comm, out, blocks.positions());
  comm.on_root([&] {
    out->stream() << "\n</AppendedData>\n</VTKFile>\n";
    out->commit();
  });
}

}  // namespace tawara
