if(NOT TAWARA_TRILINOS)
  foreach(type trilinos amg)
    tawara_omit_plugin(solver ${type}
      "needs Trilinos, and this Tawara was built without it. The solvers \"cg\" and \"cholesky\" need none.")
  endforeach()
  return()
endif()

# The lint looks for its settings beside the files that are compiled.
configure_file(.clang-tidy .clang-tidy COPYONLY)

# Two plugins share these, since MueLu's headers are slow to compile.
add_library(trilinos_preconditioners OBJECT preconditioner.cpp ifpack2.cpp muelu.cpp tpetra.cpp)
target_link_libraries(trilinos_preconditioners PUBLIC tawara::tawara tawara_trilinos)
set_target_properties(trilinos_preconditioners PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)

tawara_add_plugin(solver trilinos SOURCES trilinos.cpp LIBRARIES trilinos_preconditioners)
tawara_add_plugin(solver amg
  SOURCES amg/amg.cpp amg/block.cpp amg/dense_inverse.cpp amg/multigrid.cpp amg/preconditioner.cpp amg/single_matrix.cpp
  LIBRARIES trilinos_preconditioners)

# The numerical work is in Trilinos's own libraries, so optimizing these further only slows the build.
target_compile_options(trilinos_preconditioners PRIVATE -O1)
target_compile_options(solver.trilinos PRIVATE -O1)
