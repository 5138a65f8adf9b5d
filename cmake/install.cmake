# The parts find one another by relative paths, so an installation can be moved.
set_target_properties(tawara_program PROPERTIES EXPORT_NAME program INSTALL_RPATH $ORIGIN/../lib)
set_target_properties(tawara tawara_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS tawara tawara_kokkos tawara_program EXPORT tawara LIBRARY DESTINATION lib RUNTIME DESTINATION bin)
install(DIRECTORY framework/include/tawara ${PROJECT_BINARY_DIR}/include/tawara DESTINATION include
  FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY configs pipelines templates DESTINATION share/tawara)
install(FILES README.md DESTINATION share/doc/tawara)
install(DIRECTORY docs DESTINATION share/doc/tawara PATTERN __pycache__ EXCLUDE)
install(FILES docs/licenses.md DESTINATION share/doc/tawara RENAME copyright)

include(CMakePackageConfigHelpers)
configure_file(cmake/tawaraConfig.cmake.in package/tawaraConfig.cmake @ONLY)
write_basic_package_version_file(package/tawaraConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT tawara NAMESPACE tawara:: FILE tawaraTargets.cmake DESTINATION lib/cmake/tawara)
install(FILES ${PROJECT_BINARY_DIR}/package/tawaraConfig.cmake ${PROJECT_BINARY_DIR}/package/tawaraConfigVersion.cmake
  cmake/add_plugin.cmake cmake/check_pipeline.cmake cmake/nvcc.cmake DESTINATION lib/cmake/tawara)
install(PROGRAMS cmake/nvcc_if_needed DESTINATION lib/cmake/tawara)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Tawara developers" CACHE STRING "Who answers for the Debian package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Simulator of the heart's electrical activity")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Cell models, numerical methods and mesh stages are plugins that JSON combines.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# A CellML model is compiled at its first use, against the headers of these.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, g++, libfmt-dev, nlohmann-json3-dev, libopenmpi-dev")
if(TAWARA_TRILINOS)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libtrilinos-kokkos-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake")
set(CPACK_STRIP_FILES ON)
include(CPack)
