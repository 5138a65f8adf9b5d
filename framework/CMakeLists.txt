configure_file(include/tawara/config.hpp.in ${PROJECT_BINARY_DIR}/include/tawara/config.hpp)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
if(TAWARA_BACKEND MATCHES "CUDA|HIP|SYCL")
  # A device takes one cell to a thread, and its compiler refuses the schemes for SIMD packs.
  list(FILTER library_sources EXCLUDE REGEX "/src/cells/(pack_kernel|stride_kernel|pack_stepper|mixed_stepper|step_tables)\\.cpp$")
endif()
add_library(tawara SHARED ${library_sources})
add_library(tawara::tawara ALIAS tawara)
target_include_directories(tawara PUBLIC $<INSTALL_INTERFACE:include>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
  PRIVATE src)
target_compile_features(tawara INTERFACE cxx_std_${CMAKE_CXX_STANDARD})
set_source_files_properties(src/mesh/ventricles.cpp PROPERTIES COMPILE_DEFINITIONS TAWARA_TRILINOS=$<BOOL:${TAWARA_TRILINOS}>)
target_link_libraries(tawara
  PUBLIC tawara_kokkos MPI::MPI_CXX fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::filesystem ${CMAKE_DL_LIBS})
# No fast-math: it would remove the checks for NaN.
target_compile_options(tawara
  PUBLIC -fno-math-errno $<$<BOOL:${TAWARA_ARCH}>:-march=${TAWARA_ARCH}>
  PRIVATE -fno-semantic-interposition)
include(src/report/report.cmake)
set_target_properties(tawara PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source ${library_sources})
  string(REGEX MATCH "([^/]+)/[^/]+$" unused ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
  if(TAWARA_KERNEL_FLAGS AND source MATCHES "/(pack_|stride_kernel|mixed_stepper|split_cells|sparse_product|stencil_map)[^/]*$")
    set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "${TAWARA_KERNEL_FLAGS}")
  endif()
endforeach()

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp cli/processor/*.cpp)
add_executable(tawara_program ${program_sources})
set_target_properties(tawara_program PROPERTIES OUTPUT_NAME tawara)
target_link_libraries(tawara_program PRIVATE tawara CLI11::CLI11)
target_compile_definitions(tawara_program PRIVATE TAWARA_MPIEXEC="${MPIEXEC_EXECUTABLE}")
target_compile_options(tawara_program PRIVATE -O1)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set_source_files_properties(cli/processor/check.cpp PROPERTIES COMPILE_OPTIONS "-march=x86-64;-fno-sanitize=all")
endif()
