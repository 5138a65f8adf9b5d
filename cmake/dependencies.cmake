find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths, checkouts in different places share the cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE_PROGRAM})
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Boost 1.74 REQUIRED COMPONENTS filesystem)
find_package(CLI11 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Trilinos REQUIRED COMPONENTS KokkosCore Tpetra Belos Ifpack2 MueLu)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "Fields and checkpoints need an HDF5 built with MPI, such as libhdf5-openmpi-dev")
endif()

# The framework links Kokkos alone, so that a run with no linear solve never loads the rest of Trilinos.
add_library(tawara_kokkos INTERFACE)
target_include_directories(tawara_kokkos SYSTEM INTERFACE ${Trilinos_INCLUDE_DIRS})
target_link_libraries(tawara_kokkos INTERFACE trilinos_kokkoscore)

add_library(tawara_trilinos INTERFACE)
foreach(library ${Trilinos_LIBRARIES})
  # By file: Debian's targets also name development files of third parties, which it does not install.
  if(TARGET ${library})
    target_link_libraries(tawara_trilinos INTERFACE $<TARGET_FILE:${library}>)
  endif()
endforeach()

# Plugins are stamped with the back ends and the version of Kokkos, such as SERIAL_30401.
find_file(KOKKOS_CONFIG_HEADER KokkosCore_config.h HINTS ${Trilinos_INCLUDE_DIRS} REQUIRED)
file(STRINGS ${KOKKOS_CONFIG_HEADER} version REGEX "^#define KOKKOS_VERSION ")
file(STRINGS ${KOKKOS_CONFIG_HEADER} backends REGEX "^#define KOKKOS_ENABLE_(SERIAL|OPENMP|THREADS|CUDA|HIP|SYCL)$")
string(REGEX MATCH "[0-9]+" TAWARA_KOKKOS_VERSION "${version}")
list(TRANSFORM backends REPLACE ".*_" "")
list(JOIN backends _ backends)
set(TAWARA_BACKEND ${backends}_${TAWARA_KOKKOS_VERSION})
