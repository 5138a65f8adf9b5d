configure_file(include/tawara/config.hpp.in ${PROJECT_BINARY_DIR}/include/tawara/config.hpp)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(tawara SHARED ${library_sources})
add_library(tawara::tawara ALIAS tawara)
target_include_directories(tawara PUBLIC include ${PROJECT_BINARY_DIR}/include PRIVATE src)
target_link_libraries(tawara
  PUBLIC tawara_kokkos MPI::MPI_CXX fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::filesystem ${CMAKE_DL_LIBS})
# No fast-math: it would remove the checks for NaN.
target_compile_options(tawara
  PUBLIC -fno-math-errno $<$<BOOL:${TAWARA_ARCH}>:-march=${TAWARA_ARCH}>
  PRIVATE -fno-semantic-interposition)
include(src/report/report.cmake)
# These take no time worth the longer build.
file(GLOB light_sources CONFIGURE_DEPENDS src/sweep/*.cpp)
foreach(name charts contents page pictures)
  list(APPEND light_sources src/report/${name}.cpp)
endforeach()
set_source_files_properties(${light_sources} PROPERTIES COMPILE_OPTIONS -O1)

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(tawara_program ${program_sources})
set_target_properties(tawara_program PROPERTIES OUTPUT_NAME tawara)
target_link_libraries(tawara_program PRIVATE tawara CLI11::CLI11)
target_compile_definitions(tawara_program PRIVATE TAWARA_MPIEXEC="${MPIEXEC_EXECUTABLE}")
target_compile_options(tawara_program PRIVATE -O1)
