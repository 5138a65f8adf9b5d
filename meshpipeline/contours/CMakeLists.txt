tawara_add_plugin(mesh contours SOURCES contours.cpp markups.cpp structures.cpp table.cpp)
# Reading takes no time worth the longer build.
target_compile_options(mesh.contours PRIVATE -O1)
