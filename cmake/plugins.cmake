include(${CMAKE_CURRENT_LIST_DIR}/add_plugin.cmake)

# Leaves a note in place of a plugin that this build cannot have, so that naming it gives the reason.
function(tawara_omit_plugin kind type reason)
  set(note ${CMAKE_BINARY_DIR}/lib/tawara/plugins/${kind}.${type}.omitted)
  file(WRITE ${note} "${reason}")
  install(FILES ${note} DESTINATION lib/tawara/plugins)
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
      if(ARGN STREQUAL cell)
        target_compile_options(cell.${name} PRIVATE ${TAWARA_KERNEL_FLAGS})
      endif()
    endif()
  endforeach()
endfunction()
