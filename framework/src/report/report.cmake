find_path(STB_INCLUDE_DIR stb_truetype.h PATH_SUFFIXES stb REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
find_file(TAWARA_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF
  DOC "The TrueType font of the pictures, which is built into the library" REQUIRED)
target_link_libraries(tawara PRIVATE ${STB_LIBRARY})
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/image.cpp PROPERTIES COMPILE_OPTIONS "-isystem;${STB_INCLUDE_DIR}")

file(GLOB page_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/page/*)
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/embedded.cpp PROPERTIES
  COMPILE_OPTIONS -Wa,-I${CMAKE_CURRENT_LIST_DIR}/page
  COMPILE_DEFINITIONS TAWARA_FONT="${TAWARA_FONT}"
  OBJECT_DEPENDS "${page_files};${TAWARA_FONT}")
