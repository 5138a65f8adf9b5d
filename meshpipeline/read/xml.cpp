#include <map>
#include <tuple>

#include "formats.hpp"
#include "tidy.hpp"
#include "vtk_cells.hpp"
#include "xml_arrays.hpp"

namespace tawara {
namespace {

using Node = pugi::xml_node;
/// By place, name and, since names may repeat, how many of that name came before.
using PieceFields = std::map<std::tuple<Field::On, std::string, int>, Field>;

bool is_numeric(Node array) { return number_type(array.attribute("type").value()).has_value(); }

Numbers named_array(const XmlFile& file, Node parent, const char* name, std::size_t size) {
  for (const Node array : parent.children("DataArray")) {
    if (same_letters(array.attribute("Name").value(), name)) return file.array(array, size);
  }
  file.scanner().fail_at(XmlFile::place(parent), "{} has no array \"{}\".", parent.name(), name);
}

/// Adds one list of cells: those of a grid, which has its own types, or of polydata. Returns how many.
int add_cells(MeshFile& mesh, const XmlFile& file, Node piece, const std::string& list, int first_node,
              std::optional<double> type = {}) {
  const int size = file.count(piece, ("NumberOf" + list).c_str(), type ? std::optional(0.0) : std::nullopt);
  if (size == 0) return 0;
  const Node parent = file.child(piece, list.c_str());
  VtkCells cells;
  cells.ends = named_array(file, parent, "offsets", size);
  const double last = cells.ends.values.back();
  if (last < 0 || !is_int(last)) file.scanner().fail_in(cells.ends, size - 1, "the last offset is {}.", last);
  cells.connectivity = named_array(file, parent, "connectivity", static_cast<std::size_t>(last));
  add_vtk_cells(mesh, file.scanner(), cells,
                type ? Numbers{{*type}} : named_array(file, parent, "types", size), first_node);
  return size;
}

void append_data(PieceFields& fields, const XmlFile& file, Node data, Field::On on, int items) {
  std::map<std::string, int> earlier;
  for (const Node array : data.children("DataArray")) {
    const int components = file.count(array, "NumberOfComponents", 1);
    if (!is_numeric(array) || components == 0 || items == 0) continue;
    Numbers read = file.array(array, static_cast<std::size_t>(items) * components);
    const std::string name = array.attribute("Name").value();
    Field& field = fields.try_emplace({on, name, earlier[name]++}, Field{on, components, {}}).first->second;
    if (field.values.empty()) std::swap(field.values, read.values);
    field.values.insert(field.values.end(), read.values.begin(), read.values.end());
  }
}

void add_piece(MeshFile& mesh, PieceFields& fields, const XmlFile& file, Node piece, bool is_polydata) {
  const int first_node = count(mesh.nodes);
  const int points = file.count(piece, "NumberOfPoints");
  if (points > 0) {
    const Node array = file.child(file.child(piece, "Points"), "DataArray");
    const int dimension = file.count(array, "NumberOfComponents", 3);
    if (dimension < 1 || dimension > 3) {
      file.scanner().fail_at(XmlFile::place(array), "a point cannot have {} coordinates.", dimension);
    }
    add_vtk_points(mesh, file.scanner(), file.array(array, static_cast<std::size_t>(points) * dimension),
                   dimension);
  }
  constexpr std::array lists{"Verts", "Lines", "Polys", "Strips"};
  int cells = is_polydata ? 0 : add_cells(mesh, file, piece, "Cells", first_node);
  for (int list = 0; is_polydata && list < count(lists); ++list) {
    cells += add_cells(mesh, file, piece, lists[list], first_node, polydata_types[list]);
  }
  append_data(fields, file, piece.child("PointData"), Field::On::nodes, points);
  append_data(fields, file, piece.child("CellData"), Field::On::elements, cells);
}

MeshFile read_vtk(const XmlFile& file) {
  const std::string type = file.root().attribute("type").value();
  if (type != "UnstructuredGrid" && type != "PolyData") {
    file.scanner().fail_at(XmlFile::place(file.root()),
                           "the data set is {}. A mesh must be UnstructuredGrid or PolyData.", shown(type));
  }
  const Node data_set = file.child(file.root(), type.c_str());
  MeshFile mesh;
  for (const Node array : data_set.child("FieldData").children("DataArray")) {
    const std::string name = array.attribute("Name").value();
    if (!is_about_labels(name)) continue;
    const std::size_t tuples = file.count(array, "NumberOfTuples", 1);
    add_vtk_names(mesh, file.scanner(), name,
                  file.array(array, tuples * file.count(array, "NumberOfComponents", 1)));
  }
  PieceFields fields;
  for (const Node piece : data_set.children("Piece"))
    add_piece(mesh, fields, file, piece, type == "PolyData");
  for (auto& [key, field] : fields) {
    const std::string& name = std::get<std::string>(key);
    const std::size_t items = field.on == Field::On::nodes ? mesh.nodes.size() : mesh.cell_count();
    if (field.values.size() != items * field.components) {
      file.scanner().fail_at(XmlFile::place(data_set), "{} is not in every piece.", shown(name));
    }
    mesh.add_field(name, std::move(field));
  }
  if (data_set.child("Piece").next_sibling("Piece")) merge_coincident_nodes(mesh);
  return mesh;
}

}  // namespace

MeshFile read_xml(const Scanner& in) {
  const XmlFile file(in);
  const std::string_view root = file.root().name();
  if (root == "dolfin") return read_dolfin(file);
  if (root != "VTKFile")
    in.fail_at(XmlFile::place(file.root()), "expected VTKFile or dolfin, but found {}.", shown(root));
  return read_vtk(file);
}

}  // namespace tawara
