find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
tawara_add_plugin(solver cholesky
  SOURCES cholesky.cpp factors.cpp first_rank.cpp LIBRARIES Eigen3::Eigen ${METIS_LIBRARY})
target_include_directories(solver.cholesky SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
# Sparse factors gain nothing from Eigen's SIMD code, which is slow to compile.
set_source_files_properties(factors.cpp PROPERTIES COMPILE_OPTIONS "-O2;-DEIGEN_DONT_VECTORIZE")
