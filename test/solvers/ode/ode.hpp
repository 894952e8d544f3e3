#pragma once

#include <adomian/integrate.hpp>
#include <functional>
#include <vector>

namespace testing_support {

using ode_state = std::vector<double>;
using handle = adomian::detail::traced<double>;
using handles = std::vector<handle>;

// Right-hand sides and event functions behind one type each, so that the integrator is compiled once for all.
using any_rhs = std::function<handles(handle const&, handles const&)>;
using any_function = std::function<handle(handle const&, handles const&)>;

template <class F>
any_rhs looped(F f) {
  return [f](handle const& t, handles const& y) {
    handles slopes;
    adomian::detail::for_each_output<handle>(f(t, y), [&](handle const& slope) { slopes.push_back(slope); });
    return slopes;
  };
}

}  // namespace testing_support
