#include <map>

#include "tawara/support/base64.hpp"
#include "tawara/support/text.hpp"

#include "export.hpp"

namespace tawara {
namespace {

/// The arrays that describe the whole mesh: the version, and for each name its numbers and dimensions.
std::map<std::string, std::vector<int>> name_arrays(const MeshData& mesh) {
  std::map<std::string, std::vector<int>> arrays{{mesh_file::version_array, {mesh_file::format_version}}};
  for (const Label& label : mesh.labels) {
    if (label.name.empty()) continue;
    std::vector<int>& values = arrays[std::string(mesh_file::name_prefix) + label.name];
    values.insert(values.end(), {label.number, label.dimension});
  }
  return arrays;
}

void prepare(Export& job) {
  job.turn_node_lists_into_fields();
  for (Element& element : job.mesh.elements) element = mesh_file::swap_vtk_order(element);
  Fields& fields = job.mesh.fields;
  if (auto clash = fields.extract(mesh_file::label_array)) {
    while (clash.key() == mesh_file::label_array || fields.count(clash.key()) != 0) clash.key() += "_field";
    fields.insert(std::move(clash));
  }
}

/// The bytes of an array that has one number for each of the items.
template <class T, class Items, class Value>
std::string bytes_of(const Items& items, ByteOrder order, const Value& value) {
  std::string bytes;
  bytes.reserve(items.size() * sizeof(T));
  for (const auto& item : items) put_bytes(bytes, static_cast<T>(value(item)), order);
  return bytes;
}

template <class T>
std::string bytes_of(const std::vector<T>& values, ByteOrder order) {
  return bytes_of<T>(values, order, [](T value) { return value; });
}

std::string point_bytes(const MeshData& mesh, ByteOrder order) {
  std::string bytes;
  for (const Vec3& node : mesh.nodes) {
    for (const double x : node) put_bytes(bytes, x, order);
  }
  return bytes;
}

int label_of(const Element& element) { return element.label; }
int type_of(const Element& element) { return info(element.shape).vtk_type; }

void put_array(std::string& xml, const char* type, const std::string& name, int components,
               const std::string& bytes) {
  xml += fmt::format(R"(<DataArray type="{}" Name="{}"{} format="binary">)", type, xml_escaped(name),
                     components > 1 ? fmt::format(R"( NumberOfComponents="{}")", components) : "");
  std::string block;
  put_bytes<std::uint64_t>(block, bytes.size());
  put_base64(xml, block += bytes);
  xml += "</DataArray>\n";
}

void put_cells(std::string& xml, const std::vector<Element>& elements) {
  std::string connectivity, offsets;
  std::int64_t end = 0;
  for (const Element& element : elements) {
    for (const int node : element) put_bytes<std::int32_t>(connectivity, node);
    put_bytes(offsets, end += element.size());
  }
  put_array(xml, "Int32", "connectivity", 1, connectivity);
  put_array(xml, "Int64", "offsets", 1, offsets);
}

/// `counts` are the piece's attributes for its cells, and `cells` their XML.
void export_xml(Export& job, const char* type, const std::string& counts, const std::string& cells) {
  const MeshData& mesh = job.mesh;
  std::string xml = fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="{0}" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<{0}>
<FieldData>
)",
                                type);
  for (const auto& [name, values] : name_arrays(mesh)) {
    xml += fmt::format(R"(<DataArray type="Int32" Name="{}" NumberOfTuples="{}" format="ascii">)",
                       xml_escaped(name), values.size());
    for (const int value : values) put(xml, value);
    xml += "</DataArray>\n";
  }
  xml += fmt::format("</FieldData>\n<Piece NumberOfPoints=\"{}\"{}>\n<Points>\n", mesh.nodes.size(), counts);
  put_array(xml, "Float64", "Points", 3, point_bytes(mesh, ByteOrder::little));
  xml.append("</Points>\n").append(cells);
  const auto put_fields = [&](Field::On on) {
    for (const auto& [name, field] : mesh.fields) {
      if (field.on == on)
        put_array(xml, "Float64", name, field.components, bytes_of(field.values, ByteOrder::little));
    }
  };
  xml += "<PointData>\n";
  put_fields(Field::On::nodes);
  xml += "</PointData>\n<CellData>\n";
  put_array(xml, "Int32", mesh_file::label_array, 1,
            bytes_of<std::int32_t>(mesh.elements, ByteOrder::little, label_of));
  put_fields(Field::On::elements);
  xml += fmt::format("</CellData>\n</Piece>\n</{}>\n</VTKFile>\n", type);
  job.files.push_back({job.path, std::move(xml)});
}

}  // namespace

void export_vtu(Export& job) {
  prepare(job);
  const std::vector<Element>& elements = job.mesh.elements;
  std::string cells = "<Cells>\n";
  put_cells(cells, elements);
  put_array(cells, "UInt8", "types", 1, bytes_of<std::uint8_t>(elements, ByteOrder::little, type_of));
  export_xml(job, "UnstructuredGrid", fmt::format(R"( NumberOfCells="{}")", elements.size()),
             cells += "</Cells>\n");
}

void export_vtp(Export& job) {
  prepare(job);
  constexpr std::array lists{"Verts", "Lines", "Polys"};
  std::string counts, cells;
  std::vector<int> order;
  for (int dimension = 0; dimension < count(lists); ++dimension) {
    std::vector<Element> list;
    for (int k = 0; k < count(job.mesh.elements); ++k) {
      if (job.mesh.elements[k].dimension() != dimension) continue;
      list.push_back(job.mesh.elements[k]);
      order.push_back(k);
    }
    if (list.empty()) continue;
    counts += fmt::format(R"( NumberOf{}="{}")", lists[dimension], list.size());
    cells += fmt::format("<{}>\n", lists[dimension]);
    put_cells(cells, list);
    cells += fmt::format("</{}>\n", lists[dimension]);
  }
  job.mesh.keep_elements(order);
  export_xml(job, "PolyData", counts, cells);
}

void export_legacy_vtk(Export& job) {
  prepare(job);
  const MeshData& mesh = job.mesh;
  constexpr ByteOrder big = ByteOrder::big;
  std::string file = "# vtk DataFile Version 4.2\nTawara mesh\nBINARY\nDATASET UNSTRUCTURED_GRID\n";
  const auto put_section = [&](const std::string& header, const std::string& bytes) {
    file.append(header).append("\n").append(bytes).append("\n");
  };
  const auto names = name_arrays(mesh);
  file += fmt::format("FIELD FieldData {}\n", names.size());
  for (const auto& [name, values] : names) {
    put_section(fmt::format("{} 1 {} int", mesh_file::as_word(name), values.size()), bytes_of(values, big));
  }
  put_section(fmt::format("POINTS {} double", mesh.nodes.size()), point_bytes(mesh, big));
  std::string cells;
  for (const Element& element : mesh.elements) {
    put_bytes<std::int32_t>(cells, element.size(), big);
    for (const int node : element) put_bytes<std::int32_t>(cells, node, big);
  }
  const std::size_t size = mesh.elements.size();
  put_section(fmt::format("CELLS {} {}", size, cells.size() / 4), cells);
  put_section(fmt::format("CELL_TYPES {}", size), bytes_of<std::int32_t>(mesh.elements, big, type_of));

  const auto put_fields = [&](Field::On on, std::size_t items) {
    for (const auto& [name, field] : mesh.fields) {
      if (field.on != on) continue;
      put_section(fmt::format("FIELD FieldData 1\n{} {} {} double", mesh_file::as_word(name),
                              field.components, items),
                  bytes_of(field.values, big));
    }
  };
  put_section(
      fmt::format("CELL_DATA {}\nSCALARS {} int 1\nLOOKUP_TABLE default", size, mesh_file::label_array),
      bytes_of<std::int32_t>(mesh.elements, big, label_of));
  put_fields(Field::On::elements, size);
  file += fmt::format("POINT_DATA {}\n", mesh.nodes.size());
  put_fields(Field::On::nodes, mesh.nodes.size());
  job.files.push_back({job.path, std::move(file)});
}

}  // namespace tawara
