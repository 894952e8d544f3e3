// Prints the table of docs/accuracy.md: the error of A_10 and A_30 in double, beside that of Boost.Math autodiff.
#include <adomian/polynomials.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <limits>
#include <string>
#include <vector>

#include "../test/functions/operations.hpp"
#include "../test/functions/reference.hpp"
#include "../test/functions/with_autodiff.hpp"

namespace {

constexpr std::size_t samples = 200;

// In units of 2^-52 times the largest of |A_(n-2)|, |A_(n-1)| and |A_n|, since A_n alone may be near zero by chance.
double error(std::vector<double> const& found, reference::series const& wanted) {
  std::size_t const n = found.size() - 1;
  if (!std::isfinite(found[n])) return std::numeric_limits<double>::infinity();
  auto const size = std::max({abs(wanted[n - 2]), abs(wanted[n - 1]), abs(wanted[n])});
  return static_cast<double>(abs(found[n] - wanted[n]) / size) / std::numeric_limits<double>::epsilon();
}

void print_median_and_worst(std::vector<double> errors) {
  std::ranges::sort(errors);
  for (double const each : {errors[errors.size() / 2], errors.back()}) {
    std::printf(each < 10 ? " %.1f" : each < 1e4 ? " %.0f" : " %.0e", each);
    std::printf(" |");
  }
}

template <std::size_t Order>
void print_columns(std::size_t which) {
  operations::generator random{Order};
  std::vector<double> ours;
  std::vector<double> theirs;
  for (std::size_t i = 0; i < samples; ++i) {
    auto const u = random.dense(random.between(operations::all[which].low, operations::all[which].high), Order);
    auto const v = random.dense(random.between(0.5, 1.5), Order);
    auto const f = [which](auto const& x, auto const& y) { return operations::operate(which, x, y); };
    auto const wanted = f(reference::series(u), reference::series(v));
    ours.push_back(error(adomian::polynomials(f, u, v), wanted));
    theirs.push_back(error(with_autodiff::polynomials<double, Order>(which, u, v), wanted));
  }
  print_median_and_worst(ours);
  print_median_and_worst(theirs);
}

}  // namespace

int main() {
  std::puts("| N | u_0 | A_10 median | worst | Boost median | worst | A_30 median | worst | Boost median | worst |");
  std::puts("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
  for (std::size_t which = 0; which < operations::all.size(); ++which) {
    auto const& [text, low, high] = operations::all[which];
    std::printf("| `%s` | %g to %g |", std::string(text).c_str(), low, high);
    print_columns<10>(which);
    print_columns<30>(which);
    std::puts("");
  }
}
