#pragma once

// Everything that a callable can use.
#include <adomian/functions/complex_values.hpp>
#include <adomian/functions/conjugates.hpp>
#include <adomian/functions/elementary.hpp>
#include <adomian/functions/hypot_atan2.hpp>
#include <adomian/functions/linear.hpp>
#include <adomian/functions/operators.hpp>
#include <adomian/functions/piecewise.hpp>
#include <adomian/functions/powers.hpp>
#include <adomian/functions/unsupported.hpp>
#include <adomian/functions/user_function.hpp>
