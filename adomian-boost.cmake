# Provides Boost::headers if it can, and unless the project already has it. The module FindBoost is never loaded, as
# CMake 3.30 withdraws it (policy CMP0167). Its variables still lead to headers that come without a CMake package.
if(NOT TARGET Boost::headers AND NOT Boost_NO_BOOST_CMAKE)
  find_package(Boost 1.74 CONFIG QUIET HINTS ${BOOST_ROOT} ENV BOOST_ROOT)
endif()

if(NOT TARGET Boost::headers)
  find_path(Boost_INCLUDE_DIR boost/version.hpp PATH_SUFFIXES include
    HINTS ${BOOST_INCLUDEDIR} ${BOOST_ROOT} ${Boost_ROOT} ENV BOOST_INCLUDEDIR ENV BOOST_ROOT ENV Boost_ROOT)
  if(Boost_INCLUDE_DIR)
    file(STRINGS "${Boost_INCLUDE_DIR}/boost/version.hpp" _adomian_boost REGEX "^#define BOOST_VERSION ")
    string(REGEX MATCH "[0-9]+" _adomian_boost "${_adomian_boost}")
    if(_adomian_boost GREATER_EQUAL 107400)
      add_library(Boost::headers INTERFACE IMPORTED)
      set_target_properties(Boost::headers PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${Boost_INCLUDE_DIR}")
    endif()
    unset(_adomian_boost)
  endif()
endif()

set(_adomian_no_boost "adomian needs the headers of Boost 1.74 or later: install them, or set BOOST_ROOT")

# As expressions, these need not be in an export set if they are targets of the parent's build. A Boost that is built
# that way has an empty Boost::headers, and a target for each library.
set(_adomian_boost_targets
  "$<1:Boost::headers>" "$<TARGET_NAME_IF_EXISTS:Boost::hana>" "$<TARGET_NAME_IF_EXISTS:Boost::mp11>")
