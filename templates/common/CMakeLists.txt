cmake_minimum_required(VERSION 3.22)
project(my_plugin LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_package(tawara REQUIRED)
tawara_add_plugin(my_kind my_plugin SOURCES my_plugin.cpp)

enable_testing()
include(test.cmake)
