#include <adomian/primitives/rach.hpp>

inline constexpr auto times = [](double x, std::int64_t weight) { return x * static_cast<double>(weight); };

#ifdef CASE_ORDER_TOO_HIGH
// first error: goes up to A_20; use method::recurrence
double a21(double const* d, double const* u) { return adomian::detail::rach<21, double>(d, u, times); }
#endif

#ifdef CASE_TOO_MANY_TERMS
// first error: 4096 terms; use method::recurrence
double a11(double const* const* u) {
  return adomian::detail::multivariate_rach<11, 3, double>([](auto) { return 1.0; }, u, times);
}
#endif
