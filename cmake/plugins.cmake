# Builds the plugin KIND.TYPE.so from SOURCES, linked with the framework and any further LIBRARIES.
function(tawara_add_plugin kind type)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "FOLDER" "SOURCES;LIBRARIES")
  if(NOT arg_FOLDER)
    set(arg_FOLDER ${CMAKE_BINARY_DIR}/lib/tawara/plugins)
  endif()
  add_library(${kind}.${type} MODULE ${arg_SOURCES})
  target_link_libraries(${kind}.${type} PRIVATE tawara::tawara ${arg_LIBRARIES})
  target_link_options(${kind}.${type} PRIVATE LINKER:--no-undefined LINKER:--as-needed)
  set_target_properties(${kind}.${type} PROPERTIES
    PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${arg_FOLDER} VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# Each subfolder is the plugin of its name, and of the kind given; with no kind, its name is KIND.TYPE.
# It needs a CMakeLists.txt only if it needs other libraries.
function(tawara_add_plugins_in folder)
  file(GLOB entries CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*)
  foreach(entry ${entries})
    file(GLOB sources CONFIGURE_DEPENDS ${entry}/*.cpp)
    if(EXISTS ${entry}/CMakeLists.txt)
      add_subdirectory(${entry})
    elseif(sources)
      get_filename_component(name ${entry} NAME)
      string(REPLACE "." ";" name ${name})
      tawara_add_plugin(${ARGN} ${name} SOURCES ${sources})
    endif()
  endforeach()
endfunction()
