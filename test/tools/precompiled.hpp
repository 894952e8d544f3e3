// Included before every plain unit when the build has -Dprecompile=true.
#include <gtest/gtest.h>
