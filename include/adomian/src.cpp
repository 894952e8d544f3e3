// The compiled part as a unit, which the Meson and CMake targets add to the sources of whatever links them.
#include <adomian/src.hpp>
