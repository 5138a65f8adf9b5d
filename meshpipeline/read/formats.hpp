#pragma once

#include "mesh_file.hpp"
#include "sources.hpp"

namespace tawara {

class XmlFile;

/// Reads a file of any format, known by its first bytes or else by its extension.
MeshFile read_mesh_file(const std::filesystem::path& file, Sources& sources);

MeshFile read_gmsh(Scanner in, Log& log);
MeshFile read_legacy_vtk(Scanner in);
MeshFile read_xml(const Scanner& in);
MeshFile read_dolfin(const XmlFile& file);
MeshFile read_medit(Scanner in, Log& log);
MeshFile read_stl(Scanner in);
MeshFile read_ply(Scanner in);
MeshFile read_obj(Scanner in);

/// These take any one file of the set.
MeshFile read_carp(const std::filesystem::path& file, Sources& sources);
MeshFile read_tetgen(const std::filesystem::path& file, Sources& sources);

/// Files that give a mesh's nodes by their numbers.
std::vector<Element> read_carp_surface(Scanner in, const MeshData& mesh);
std::vector<int> read_carp_vertices(Scanner in, int node_count);

/// Adds a file of one row for each tissue element or each node: fibers (.lon, .axi, .ortho) or a field.
void add_table(MeshData& mesh, const std::filesystem::path& file, Sources& sources, const std::string& name,
               std::optional<Field::On> on = {});

}  // namespace tawara
