find_package(pugixml REQUIRED)

# A model is compiled with the flags of a plugin. Tawara's own headers are found when it runs.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
separate_arguments(flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}")
if(TAWARA_NVCC)
  list(PREPEND flags ${TAWARA_NVCC} -ccbin ${CMAKE_CXX_COMPILER} -cudart shared)
  list(POP_FRONT flags compiler)
else()
  set(compiler ${CMAKE_CXX_COMPILER})
endif()
string(REPLACE "," "$<COMMA>" flags "${flags}")
list(APPEND flags ${TAWARA_KERNEL_FLAGS} ${CMAKE_CXX${CMAKE_CXX_STANDARD}_STANDARD_COMPILE_OPTION} -fPIC -shared -fvisibility-inlines-hidden -w
  "$<TARGET_PROPERTY:tawara,INTERFACE_COMPILE_OPTIONS>"
  "-I$<JOIN:$<TARGET_PROPERTY:tawara_kokkos,INTERFACE_INCLUDE_DIRECTORIES>,$<SEMICOLON>-I>")
file(READ building/toolchain.hpp.in toolchain)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS building/toolchain.hpp.in)
string(CONFIGURE "${toolchain}" toolchain @ONLY)
file(GENERATE OUTPUT toolchain.hpp CONTENT "${toolchain}" TARGET tawara CONDITION $<COMPILE_LANGUAGE:CXX>)

# A library of its own, so that tests can reach it.
file(GLOB sources CONFIGURE_DEPENDS algebra/*.cpp reading/*.cpp analysis/*.cpp building/*.cpp)
add_library(cellml_importer STATIC ${sources})
target_include_directories(cellml_importer PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(cellml_importer PUBLIC tawara::tawara pugixml::pugixml)
set_target_properties(cellml_importer PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
# Only the evaluator runs for long, and optimizing the rest would double the time to build it.
target_compile_options(cellml_importer PRIVATE -O1)
set_source_files_properties(algebra/evaluator.cpp analysis/beat.cpp PROPERTIES COMPILE_OPTIONS -O3)

tawara_add_plugin(cell cellml SOURCES cellml.cpp LIBRARIES cellml_importer ${CMAKE_DL_LIBS})

# Models are compiled against the headers as they were at the last build, and not as they have been edited since.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/framework/include/*.hpp)
add_custom_command(OUTPUT headers.stamp
  COMMAND ${CMAKE_COMMAND} -E rm -rf headers
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/framework/include headers
  COMMAND ${CMAKE_COMMAND} -E touch headers.stamp
  DEPENDS tawara ${headers})
add_custom_target(cellml_headers DEPENDS headers.stamp)
add_dependencies(cell.cellml cellml_headers)
