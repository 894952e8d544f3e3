# For FetchContent and add_subdirectory. The tests and the installation are Meson's.
cmake_minimum_required(VERSION 3.15...3.25)
project(adomian LANGUAGES CXX)

find_package(Boost 1.74 REQUIRED)

add_library(adomian INTERFACE)
add_library(adomian::adomian ALIAS adomian)
target_include_directories(adomian INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
target_compile_features(adomian INTERFACE cxx_std_20)
target_link_libraries(adomian INTERFACE Boost::headers)
