# For FetchContent and add_subdirectory. The tests are Meson's, and so is the version.
cmake_minimum_required(VERSION 3.15...3.25)
file(STRINGS meson.build version REGEX "^  version: ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(adomian VERSION ${version} LANGUAGES CXX)

option(ADOMIAN_INSTALL "Install adomian with the parent, which may then export targets that link it" ON)

include(adomian-boost.cmake)
if(NOT TARGET Boost::headers)
  message(FATAL_ERROR "${_adomian_no_boost}")
endif()

add_library(adomian INTERFACE)
add_library(adomian::adomian ALIAS adomian)
target_include_directories(adomian INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_compile_features(adomian INTERFACE cxx_std_20)
target_link_libraries(adomian INTERFACE ${_adomian_boost_targets})

# A source and not a library, so that it is built with exactly the flags of the target that links it.
add_library(adomian_compiled INTERFACE)
add_library(adomian::compiled ALIAS adomian_compiled)
set_target_properties(adomian_compiled PROPERTIES EXPORT_NAME compiled)
target_sources(adomian_compiled INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include/adomian/src.cpp>")
target_compile_definitions(adomian_compiled INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:ADOMIAN_SEPARATE_COMPILATION>")
target_link_libraries(adomian_compiled INTERFACE adomian)

if(ADOMIAN_INSTALL)
  include(GNUInstallDirs)
  set(package "${CMAKE_INSTALL_DATADIR}/cmake/adomian")
  file(RELATIVE_PATH include_from_package "${CMAKE_INSTALL_FULL_DATADIR}/cmake/adomian"
    "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  foreach(name adomian-config.cmake adomian-config-version.cmake)
    configure_file(${name}.in package/${name} @ONLY)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/package/${name}" DESTINATION "${package}")
  endforeach()
  install(FILES adomian-boost.cmake DESTINATION "${package}")
  install(DIRECTORY include/adomian DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

  # These tell the parent's exports what to call the targets. adomian-config.cmake defines them, as after Meson's install.
  target_sources(adomian_compiled INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/adomian/src.cpp>")
  install(TARGETS adomian adomian_compiled EXPORT adomian-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT adomian-targets NAMESPACE adomian:: DESTINATION "${package}")
  export(EXPORT adomian-targets NAMESPACE adomian::)
endif()
