# Also installed. Include it after finding Kokkos, with Kokkos_LAUNCH_COMPILER off.
#
# If Kokkos was built by nvcc, the targets that follow compile with it those sources that include Kokkos, and
# TAWARA_NVCC is the command. The C++ compiler does all else, and links: no device code is relocatable.
if(NOT Kokkos_CXX_COMPILER_ID STREQUAL NVIDIA)
  return()
endif()

kokkos_compiler_is_nvcc(tawara_compiler_is_nvcc ${CMAKE_CXX_COMPILER})
if(tawara_compiler_is_nvcc)
  message(FATAL_ERROR "Set CMAKE_CXX_COMPILER to the host's compiler, such as g++. Tawara calls nvcc where it is needed")
endif()
find_program(TAWARA_NVCC_WRAPPER nvcc_wrapper HINTS ${Kokkos_DIR}/../../../bin REQUIRED)

# Kokkos would give nvcc's flags to every source and to the linker.
get_target_property(tawara_nvcc_flags Kokkos::kokkoscore TAWARA_NVCC_FLAGS)
if(NOT tawara_nvcc_flags)
  get_target_property(tawara_nvcc_flags Kokkos::kokkoscore INTERFACE_COMPILE_OPTIONS)
  string(REGEX REPLACE "\\$<\\$<COMPILE_LANGUAGE:CXX>:([^>]*)>" "\\1" tawara_nvcc_flags "${tawara_nvcc_flags}")
  set_target_properties(Kokkos::kokkoscore PROPERTIES
    TAWARA_NVCC_FLAGS "${tawara_nvcc_flags}" INTERFACE_COMPILE_OPTIONS "" INTERFACE_LINK_OPTIONS "")
endif()

# nvcc only warns when a kernel calls a function of the host, and then leaves out the call.
# Warning 68 is about the masks of AVX-512, which nvcc declares unsigned and GCC signed.
set(TAWARA_NVCC_FLAGS "" CACHE STRING "Further flags for nvcc alone, as a list")
set(TAWARA_NVCC ${TAWARA_NVCC_WRAPPER} ${tawara_nvcc_flags} --Werror=cross-execution-space-call
  -Xcudafe --diag_error=20013,--diag_error=20015,--diag_suppress=68 ${TAWARA_NVCC_FLAGS})
set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_CURRENT_LIST_DIR}/nvcc_if_needed ${TAWARA_NVCC} --)
