#pragma once

// Everything that a callable can use.
#include <adomian/rules/complex_values.hpp>
#include <adomian/rules/conjugates.hpp>
#include <adomian/rules/elementary.hpp>
#include <adomian/rules/function.hpp>
#include <adomian/rules/kinks.hpp>
#include <adomian/rules/linear.hpp>
#include <adomian/rules/operators.hpp>
#include <adomian/rules/planar.hpp>
#include <adomian/rules/powers.hpp>
