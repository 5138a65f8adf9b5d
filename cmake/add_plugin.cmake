# Also installed, for plugins that are built elsewhere.

# Builds the plugin KIND.TYPE.so from SOURCES, linked with the framework and any further LIBRARIES, into FOLDER.
function(tawara_add_plugin kind type)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "FOLDER" "SOURCES;LIBRARIES")
  add_library(${kind}.${type} MODULE ${arg_SOURCES})
  if(NOT arg_FOLDER)
    set(arg_FOLDER ${CMAKE_BINARY_DIR}/lib/tawara/plugins)
    install(TARGETS ${kind}.${type} LIBRARY DESTINATION lib/tawara/plugins)
  endif()
  target_link_libraries(${kind}.${type} PRIVATE tawara::tawara ${arg_LIBRARIES})
  target_link_options(${kind}.${type} PRIVATE LINKER:--no-undefined LINKER:--as-needed)
  set_target_properties(${kind}.${type} PROPERTIES
    PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${arg_FOLDER} VISIBILITY_INLINES_HIDDEN ON
    INSTALL_RPATH $ORIGIN/../.. INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

# A test that runs PIPELINE with this project's plugins and any keys SET, and wants the number at the path SUMMARY
# of summary.json to be BETWEEN two bounds.
function(tawara_add_pipeline_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PIPELINE;RANKS" "SET;SUMMARY;BETWEEN")
  if(NOT arg_RANKS)
    set(arg_RANKS 1)
  endif()
  get_filename_component(pipeline ${arg_PIPELINE} ABSOLUTE)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:tawara::program> -DPIPELINE=${pipeline}
    -DOUT=${CMAKE_CURRENT_BINARY_DIR}/results/${name} -DRANKS=${arg_RANKS} "-DSUMMARY=${arg_SUMMARY}"
    "-DSET=${arg_SET}" "-DBETWEEN=${arg_BETWEEN}" -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_pipeline.cmake)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT TAWARA_PLUGIN_PATH=${CMAKE_BINARY_DIR}/lib/tawara/plugins)
endfunction()
