find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC tawara GTest::gtest GTest::gmock)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "TAWARA_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";TAWARA_MPIEXEC=\"${MPIEXEC_EXECUTABLE}\"")
# The work under test is in the framework and the plugins, so optimizing the tests only slows the build.
target_compile_options(test_support PUBLIC -O0)

if(NOT TAWARA_TRILINOS)
  set(skip_without_trilinos SKIP_REGULAR_EXPRESSION "needs.Trilinos|SKIPPED")
endif()

# Each folder of *_test.cpp files is one program: unit/input gives bin/tests/unit.input.
function(tawara_add_test_program folder)
  string(REPLACE "/" "." name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin/tests)
  if(folder MATCHES "^parallel")
    foreach(ranks 2 3)
      add_test(NAME ${name}.on_${ranks}_ranks
        COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:${name}>)
      set_tests_properties(${name}.on_${ranks}_ranks PROPERTIES TIMEOUT 300 RESOURCE_LOCK launcher
        ${skip_without_trilinos} ENVIRONMENT
        "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;OMPI_MCA_mpi_yield_when_idle=1;OMPI_MCA_btl_vader_single_copy_mechanism=none")
    endforeach()
  else()
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
      PROPERTIES TIMEOUT 600 ${skip_without_trilinos})
  endif()
  # For what a program needs besides its own sources, such as a plugin's sources or a library.
  include(${folder}/extra.cmake OPTIONAL)
endfunction()

include(GoogleTest)
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE test_folders)
list(REMOVE_DUPLICATES test_folders)
foreach(folder ${test_folders})
  tawara_add_test_program(${folder})
endforeach()

# Plugins that only tests use. They stay out of the program's own folder.
file(GLOB test_plugins CONFIGURE_DEPENDS plugins/*.*.cpp)
foreach(source ${test_plugins})
  string(REGEX MATCH "([^/.]+)\\.([^/.]+)\\.cpp$" name ${source})
  tawara_add_plugin(${CMAKE_MATCH_1} ${CMAKE_MATCH_2} SOURCES ${source} FOLDER ${PROJECT_BINARY_DIR}/lib/test_plugins)
  target_compile_options(${CMAKE_MATCH_1}.${CMAKE_MATCH_2} PRIVATE -O1)
endforeach()

# scripts/fuzz builds these with clang. Here they are only compiled, for the warnings and the lint.
add_library(fuzz_driver OBJECT fuzz/mesh_files.cpp fuzz/segmentations.cpp)
set_target_properties(fuzz_driver PROPERTIES UNITY_BUILD OFF)
foreach(stage read contours label_volume)
  target_include_directories(fuzz_driver PRIVATE ${PROJECT_SOURCE_DIR}/meshpipeline/${stage})
endforeach()
target_link_libraries(fuzz_driver PRIVATE test_support)

# Other people's readers judge the files. Debian's Python is the one that has them.
find_program(TAWARA_TEST_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)
file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS test_*.py)
foreach(source ${python_tests})
  file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  string(REGEX REPLACE "\\.py$" "" name ${name})
  string(REPLACE "/" "." name ${name})
  add_test(NAME ${name} COMMAND ${TAWARA_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${source})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT TAWARA=$<TARGET_FILE:tawara_program>)
endforeach()
