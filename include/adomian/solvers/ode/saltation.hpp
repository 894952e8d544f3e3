#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/solvers/ode/diagnosis.hpp>
#include <adomian/solvers/ode/hidden_jumps.hpp>
#include <adomian/solvers/ode/marcher.hpp>
#include <adomian/solvers/ode/noise.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/roots.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/support/inline.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

// A perturbed trajectory meets a switch or an event a small *delay* later than the leading one. So the state is carried
// on by that delay under the old law, and brought back by it under the new. To first order this is the saltation
// matrix. The leading parts never change. An object lives for one step or one event.
template <class T, class System>
class saltation {
  using expander_type = expander<T, System>;
  using N = typename expander_type::number;
  static constexpr std::size_t parts = expander_type::parts;
  static constexpr std::size_t degree = parts_of<N>::degree;

 public:
  explicit saltation(marcher<T, System>& path)
      : path_(path), expand_(path.expand), order_(path.control.order), table_(path.present()) {}

  // After a step: mends the state if a branch has ended. Returns false if it has no expansion past that point.
  [[nodiscard]] bool past_switches(hidden_jumps<T>& unexplained) {
    bool any = false;
    for (std::size_t i = expand_.first_switch(); i < expand_.columns(); ++i) {
      if (rests_on_switch(i)) return false;
      any = any || may_have_ended(path_.other(), i, path_.taken);
    }
    return !unexplained.found(path_, any) && (!any || cross());
  }

  // The delay, in units, of the events in the present point for which is_due(event) holds. They must agree on it.
  template <class IsDue>
  [[nodiscard]] std::optional<N> delay_of_events(IsDue const& is_due) const {
    std::optional<N> common;
    for (std::size_t i = expand_.states(); i < expand_.first_switch(); ++i) {
      if (!is_due(i - expand_.states())) continue;
      auto const delay = at_root(table_, i, T{}) ? delay_of(i) : std::nullopt;
      if (!delay || (common && !same_delay(*common, *delay))) return std::nullopt;
      common = delay;
    }
    return common;
  }

  // Moves the present state on by a delay, along the expansion that was last chosen. The time goes with it.
  void carry(N const& delay) {
    for (std::size_t i = 0; i < expand_.states(); i += parts) {
      auto const change = detail::parts_in(change_of(about_present(i), delay));
      for (std::size_t j = 1; j < parts; ++j) path_.present()[i + j] += change[j];
    }
    expand_.delay = expand_.delay + detail::scaled_parts(delay, path_.unit());
  }

  // The way back, along the present expansion. Returns whether the state is finite.
  [[nodiscard]] bool come_back(N const& delay) {
    table_ = path_.present(), offset_ = T{};
    if (!is_constant(delay)) carry(-delay);
    expand_.delay = N{};
    path_.expand_present();
    return path_.finite_rows(path_.present(), 1, expand_.states());
  }

 private:
  using polynomial = std::array<N, degree + 1>;

  // An expansion about a point this fraction of a step back has all but its last few derivatives right at the end.
  static constexpr int closeness = 1024;
  static constexpr std::size_t spoilt_derivatives = 4;

  // A root may be missed by the longest step across a switch, several times over.
  static constexpr int time_rounding = 4096;

  static bool is_constant(N const& x) {
    auto const all = detail::parts_in(x);
    return std::all_of(all.begin() + 1, all.end(), [](T const& part) { return part == 0; });
  }

  [[nodiscard]] N cell(T const* table, std::size_t k, std::size_t column) const {
    return detail::from_parts<N>(table + k * path_.stride() + column);
  }

  [[nodiscard]] T value_at(T const* table, std::size_t i, T const& h) const {
    series_view<T const, 1, unbounded, std::size_t> const column{table + i, path_.stride()};
    return table[i] + detail::follow<decltype(column), T>(column, order_, h).change;
  }

  // What a column moves by in a step of the usual length, per unit.
  [[nodiscard]] T pace(T const* table, std::size_t i) const {
    T const h = detail::larger(path_.taken, path_.previous);
    return detail::horner(h, order_,
                          [&](std::size_t k) { return detail::absolute(table[(k + 1) * path_.stride() + i]); });
  }

  [[nodiscard]] T slack() const {
    return detail::larger<T>(path_.control.coarse, recent_error * path_.control.mismatch);
  }

  [[nodiscard]] bool at_root(T const* table, std::size_t i, T const& h) const {
    T const reach = slack() * detail::larger(path_.taken, path_.previous) + time_rounding * path_.shortest();
    return detail::absolute(value_at(table, i, h)) <= reach * pace(table, i);
  }

  // At the root of the last step's polynomial, the switch has changed its sign or jumped. Rounding may look like that,
  // which does no harm: within one branch the way back undoes the way there.
  [[nodiscard]] bool may_have_ended(T const* old, std::size_t i, T const& h) const {
    if (!at_root(old, i, h)) return false;
    T const end = value_at(old, i, h);
    return detail::absolute<T>(path_.present()[i] - end) >= detail::absolute(end) ||
           leading_sign(old + i, path_.stride(), order_) != leading_sign(path_.present() + i, path_.stride(), order_);
  }

  // The leading trajectory stays on the switch, and others lie on both sides of it.
  [[nodiscard]] bool rests_on_switch(std::size_t i) const {
    T const* const old = path_.other();
    if (detail::absolute(old[i]) > limits_of<T>::min() || pace(old, i) != 0) return false;
    for (std::size_t k = 0; k <= order_; ++k) {
      if (!is_constant(cell(old, k, expand_.in_full(i)))) return true;
    }
    return false;
  }

  // The first Taylor coefficients of a number at the present time, from the chosen expansion.
  [[nodiscard]] polynomial about_present(std::size_t column) const {
    polynomial c{};
    for (std::size_t k = (offset_ == 0 ? detail::smaller(degree, order_) : order_) + 1; k-- > 0;) {
      for (std::size_t j = degree; j > 0; --j) c[j] = detail::scaled_parts(c[j], offset_) + c[j - 1];
      c[0] = detail::scaled_parts(c[0], offset_) + cell(table_, k, column);
    }
    return c;
  }

  static N change_of(polynomial const& c, N const& delay) {
    N sum{};
    for (std::size_t k = degree; k > 0; --k) sum = (sum + c[k]) * delay;
    return sum;
  }

  // The delay that leaves column i only its leading part. Each round settles one more degree. There is none where the
  // trajectory only touches the root, or the step's order is too low for the degree.
  [[nodiscard]] std::optional<N> delay_of(std::size_t i) const {
    polynomial g = about_present(expand_.in_full(i));
    for (N& each : g) each = rules::real{}(each);
    if (std::ranges::all_of(g, is_constant)) return N{};
    T const slope = g[1].primal();
    if (degree + spoilt_derivatives > order_ || !(detail::absolute(slope) > least_slope(i))) return std::nullopt;
    N delay{};
    for (std::size_t round = 0; round < degree; ++round) {
      delay = delay - detail::scaled_parts(N(g[0] + change_of(g, delay)), T(1 / slope));
      delay.set_primal(T{});
    }
    return delay;
  }

  // Beside a double root, the slope grows as the root of the rounding error in the value. The size of that error is not
  // known, so it is taken from the largest value so far.
  [[nodiscard]] T least_slope(std::size_t i) const {
    using std::sqrt;
    T const blur = rounding_shift<T>() * path_.present()[path_.peak_row * path_.stride() + i];
    return sqrt(T(recent_error * blur * detail::absolute(table_[2 * path_.stride() + i])));
  }

  [[nodiscard]] bool agree(T const* a, T const* b, std::size_t count) const {
    for (std::size_t i = 0; i < count; ++i) {
      T const size = detail::larger(path_.control.floor, detail::absolute(a[i]));
      if (!(detail::absolute<T>(a[i] - b[i]) <= slack() * size)) return false;
    }
    return true;
  }

  // Relative to the largest part so far, since neither the unit of time nor the perturbation has a natural size.
  [[nodiscard]] bool same_delay(N const& a, N const& b) const {
    auto const first = detail::parts_in(a);
    auto const second = detail::parts_in(b);
    T size{};
    for (std::size_t j = 0; j < parts; ++j) {
      size = detail::larger(size, detail::absolute(first[j]));
      if (!(detail::absolute<T>(first[j] - second[j]) <= slack() * size)) return false;
    }
    return true;
  }

  // Chooses an expansion of the old branch. At the far end of a step, its own has only the first derivative right.
  // The two may hold a switch in different columns, if the step began at a tie.
  void look_back() {
    table_ = path_.other(), offset_ = path_.taken;
    T const back = path_.taken / closeness;
    if (degree == 1 || back < time_rounding * path_.shortest()) return;
    nearby_.assign(path_.table_rows * path_.stride(), T{});
    for (std::size_t i = 0; i < expand_.states(); ++i) nearby_[i] = value_at(table_, i, T(offset_ - back));
    path_.expand_at(nearby_.data(), path_.time.plus(-back * path_.unit()).sum, order_);
    table_ = nearby_.data(), offset_ = back;
  }

  // Switches that end at one instant must have one effect: which comes first would depend on the perturbation.
  ADOMIAN_COLD bool cross() {
    std::size_t const states = expand_.states();
    T* const now = path_.present();
    T* const before = path_.spare();
    T* const after = before + path_.stride();
    std::copy_n(now, states, before);
    look_back();
    if (!path_.finite_rows(table_, order_ + 1, states)) return false;
    T const* const old = table_;
    T const offset = offset_;
    bool holds = true;
    std::vector<N> delays;
    for (std::size_t i = expand_.first_switch(); holds && i < expand_.columns(); ++i) {
      if (!may_have_ended(old, i, offset)) continue;
      table_ = old, offset_ = offset;
      std::optional<N> const delay = delay_of(i);
      holds = delay.has_value();
      if (!delay || is_among(*delay, delays)) continue;
      if (!is_constant(*delay)) {
        carry(*delay);
        path_.expand_present();
        holds = come_back(*delay);
      }
      holds = holds && (delays.empty() || agree(after, now, states));
      delays.push_back(*delay);
      std::copy_n(now, states, after);
      std::copy_n(before, states, now);
    }
    if (holds && !delays.empty()) std::copy_n(after, states, now);
    path_.expand_present();
    return holds && !begins_at_another(old, offset, delays);
  }

  [[nodiscard]] bool is_among(N const& delay, std::vector<N> const& known) const {
    return std::ranges::any_of(known, [&](N const& each) { return same_delay(each, delay); });
  }

  // Whether the new branch has a switch of its own at this very point, as `a > 0 && b > 0` may.
  bool begins_at_another(T const* old, T const& h, std::vector<N> const& delays) {
    table_ = path_.present(), offset_ = T{};
    for (std::size_t i = expand_.first_switch(); i < expand_.columns(); ++i) {
      T const reach = time_rounding * path_.shortest() * detail::absolute(table_[path_.stride() + i]);
      if (!(detail::absolute(table_[i]) <= reach) || at_root(old, i, h)) continue;
      if (std::optional<N> const delay = delay_of(i); !delay || !is_among(*delay, delays)) return true;
    }
    return false;
  }

  marcher<T, System>& path_;
  expander_type& expand_;
  std::size_t order_;
  T const* table_;  // the chosen expansion
  T offset_{};      // of the present time from its origin
  std::vector<T> nearby_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
