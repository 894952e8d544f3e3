#include <adomian/combinatorics/bell.hpp>
#include <adomian/combinatorics/index_matrices.hpp>
#include <adomian/combinatorics/partitions.hpp>
#include <adomian/combinatorics/rational.hpp>
#include <adomian/combinatorics/tables.hpp>

// g++ can take a local of the library for the shadow of a user's global: a warning that must not come first.
inline constexpr int k = 0, row = 0, alpha = 0, next = 0, table = 0;
static_assert(adomian::index_matrices<2, 2>.size() == 5 && adomian::complete_bell_table<3>.size() == 3);

#ifdef CASE_TOO_MANY_PARTITIONS
// first error: n is at most 40
auto const size = adomian::partitions<41>.size();
#endif

#ifdef CASE_COUNT_OVERFLOWS
// first error: p(n) overflows 64 bits
auto const count = adomian::partition_count<417>;
#endif

#ifdef CASE_TOO_MANY_MATRICES
// first error: at most 4096 matrices
auto const size = adomian::index_matrices<16, 2>.size();
#endif

#ifdef CASE_RACH_TABLE_OVERFLOWS
// first error: a coefficient of this table overflows
auto const rows = adomian::rach_table<21, 21>;
#endif

#ifdef CASE_BELL_TABLE_OVERFLOWS
// first error: a coefficient of this table overflows
auto const rows = adomian::bell_table<30, 10>;
#endif

#ifdef CASE_SWAPPED_ARGUMENTS
// first error: rach_table<k, n> and bell_table<n, k>
auto const rows = adomian::rach_table<4, 2>;
#endif

#ifdef CASE_TOO_FEW_ARGUMENTS
// first error: x must hold x_1..x_(n-k+1)
auto const value = adomian::partial_bell<6, 3>(std::array{1, 2, 3});
#endif

#ifdef CASE_RATIONAL_OVERFLOWS
// diagnostics: adomian::rational: overflow
constexpr auto sum = adomian::rational{INT64_MAX} + 1;
#endif

#ifdef CASE_ZERO_DENOMINATOR
// diagnostics: adomian::rational: zero denominator
constexpr adomian::rational fraction{1, 0};
#endif
