cmake_minimum_required(VERSION 3.22)
project(tawara VERSION 0.1.0 LANGUAGES C CXX)

set(TAWARA_INTERFACE_VERSION 1)

option(TAWARA_TESTS "Build the tests and benchmarks" ON)
option(TAWARA_WERROR "Treat warnings as errors" OFF)
set(TAWARA_ARCH native CACHE STRING "The processor to compile for, as -march takes it; empty for the compiler's default")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${TAWARA_WERROR}>:-Werror>)

# The build tree has the layout of an installation, so the program finds its parts the same way in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/tawara)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/configs ${PROJECT_BINARY_DIR}/share/tawara/configs SYMBOLIC)

include(cmake/dependencies.cmake)
include(cmake/plugins.cmake)

add_subdirectory(framework)
tawara_add_plugins_in(meshpipeline mesh)
tawara_add_plugins_in(plugins/cells cell)
tawara_add_plugins_in(plugins/integrators integrator)
tawara_add_plugins_in(plugins/observers observer)
tawara_add_plugins_in(plugins/operators operator)
tawara_add_plugins_in(plugins/partitioners partitioner)
tawara_add_plugins_in(plugins/purkinje)
tawara_add_plugins_in(plugins/selectors selector)
tawara_add_plugins_in(plugins/solvers solver)

if(TAWARA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
