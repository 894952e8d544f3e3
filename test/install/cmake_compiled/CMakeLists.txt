cmake_minimum_required(VERSION 3.15...3.25)
project(consumer LANGUAGES CXX)

if(ADOMIAN_URL)
  include(FetchContent)
  FetchContent_Declare(adomian GIT_REPOSITORY "${ADOMIAN_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(adomian)
else()
  find_package(adomian 0.3 REQUIRED)
endif()

# The program is in a shared library with a flag of its own. It links only if the compiled part gets both.
add_library(program SHARED first.cpp)
target_compile_options(program PRIVATE -fno-rtti)
target_link_libraries(program PRIVATE adomian::compiled)

file(TOUCH "${CMAKE_BINARY_DIR}/empty.cpp")
add_executable(first "${CMAKE_BINARY_DIR}/empty.cpp")
target_link_libraries(first PRIVATE program)
