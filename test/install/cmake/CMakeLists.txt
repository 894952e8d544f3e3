# As written against version 0.1.
cmake_minimum_required(VERSION 3.15...3.25)
project(consumer LANGUAGES CXX)

if(ADOMIAN_URL)
  include(FetchContent)
  FetchContent_Declare(adomian GIT_REPOSITORY "${ADOMIAN_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(adomian)
else()
  find_package(adomian 0.1 REQUIRED)
endif()

add_executable(first first.cpp)
target_link_libraries(first PRIVATE adomian::adomian)
