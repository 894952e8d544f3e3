#pragma once

#include <adomian/formulas/factor_order.hpp>
#include <adomian/formulas/factoring.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/notation.hpp>
#include <adomian/formulas/numerals.hpp>
#include <adomian/formulas/printer.hpp>
#include <adomian/formulas/syntax.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Arranges a sum as a mathematician would: the order of terms and factors, and what goes below the line.
template <class T>
class layout {
  using node = std::size_t;
  using nodes = std::vector<node>;

 public:
  layout(normal_form<T>& space, sum const& s) : space_(space), has_e_(has_parameter("e")), root_(factored(tidied(s))) {}
  layout(layout const&) = delete;
  layout& operator=(layout const&) = delete;

  [[nodiscard]] std::string written_in(notation const& style) {
    if (&style != &notations::text) return printer(tree_, style)(root_);
    text_.check_names();
    return text_(root_);
  }

 private:
  static constexpr node none = ~node{0};

  static constexpr std::string_view letters = "uvw";  // of the first variables
  static constexpr std::uint64_t max_primes = 3;

  // What nothing else orders is ordered by its text, so that equal formulas print alike.
  struct placed_factor {
    factor_rank rank;
    std::string text;
    node at;
    auto operator<=>(placed_factor const& other) const {
      return std::tie(rank, text) <=> std::tie(other.rank, other.text);
    }
    bool operator==(placed_factor const& other) const { return rank == other.rank && text == other.text; }
  };

  // The order of Rach's formula: terms with fewest components past u_0 first, then those with the highest one.
  struct placed_term {
    // That count, minus that order, the degree in the rest, and minus that in the parameters.
    std::array<long double, 4> rank{};
    std::vector<placed_factor> above;
    node at = none;
  };

  node make(shape is, nodes operands = {}, std::string name = {}) {
    tree_.push_back({is, std::move(operands), std::move(name)});
    return tree_.size() - 1;
  }

  node word(std::string text) { return make(shape::word, {}, std::move(text)); }
  node joined(shape is, nodes items) { return items.size() == 1 ? items[0] : make(is, std::move(items)); }
  [[nodiscard]] bool is_negative(node at) const { return tree_[at].is == shape::negative; }
  sum tidied(sum const& s) { return factoring<T>(space_)(s); }

  [[nodiscard]] bool has_parameter(std::string_view name) const {
    for (id i = 0; i < space_.atom_count(); ++i) {
      if (space_.atom_at(i).is.parameter.text() == name) return true;
    }
    return false;
  }

  // Functions that every term has are written once, at the end.
  node factored(sum const& s) {
    id common = 0;
    for (id j = 0; s.size > 1 && j < space_.length(space_.term_at(s, 0).monomial); ++j) {
      factor const f = space_.factor_at(space_.term_at(s, 0).monomial, j);
      if (space_.atom_at(f.atom).is.what != kind::function || f.power.value < 0) continue;
      id sharing = 0;
      while (sharing < s.size && space_.power_in(space_.term_at(s, sharing).monomial, f.atom).value == f.power.value) {
        ++sharing;
      }
      if (sharing == s.size) common = space_.product(common, f.atom, f.power);
    }
    if (common == 0) return of_sum(s);
    return make(shape::factored,
                {of_sum(space_.multiply_out(s, space_.raise({common, one}, -1))), of_term({common, one}).at});
  }

  node component(id variable, std::uint64_t order) {
    node const index = word(std::to_string(order));
    if (variable < letters.size()) return make(shape::component, {word({letters[variable]}), index});
    return make(shape::further_component, {word(std::to_string(variable + 1)), index});
  }

  node general(label<T> const& is) {
    nodes orders;
    nodes arguments;
    for (id i = 0; i < is.index; ++i) {
      orders.push_back(word(std::to_string(times_by(i, is.order))));
      arguments.push_back(component(i, 0));
    }
    nodes parts{joined(shape::orders, orders), joined(shape::arguments, arguments)};
    if (is.order != 0 && (is.index > 1 || is.order > max_primes)) return make(shape::general, parts);
    parts.push_back(word(std::string(is.order, '\'')));
    return make(shape::primed_general, parts);
  }

  node number(literal const& c) {
    auto const [mantissa, exponent] = spell(c);
    if (exponent == 0) return word(mantissa);
    node const power = word(std::to_string(exponent));
    return mantissa == "1" ? make(shape::power_of_ten, {power}) : make(shape::scientific, {word(mantissa), power});
  }

  // By value, since the operands add atoms to the space.
  node of_atom(atom<T> const x) {
    switch (x.is.what) {
      case kind::group:
        return of_sum(tidied(x.a));
      case kind::parameter:
        return make(shape::parameter, {}, std::string(x.is.parameter.text()));
      case kind::literal:
        return number(x.is.number);
      case kind::component:
        return component(x.is.index, x.is.order);
      case kind::pi:
        return make(shape::pi);
      case kind::general:
        return general(x.is);
      default:
        nodes arguments{of_sum(tidied(x.a))};
        if (x.is.rule->binary) arguments.push_back(of_sum(tidied(x.b)));
        if (is_rule<rules::pow>(x.is)) return make(shape::tower, arguments);
        return make(x.is.what == kind::linear ? shape::linear : shape::function, {joined(shape::arguments, arguments)},
                    std::string(has_e_ && same_name(x.is.name, "exp") ? notations::exp_beside_e : x.is.name));
    }
  }

  // The atom to the magnitude of its power.
  node of_factor(factor const& f) {
    atom<T> const& x = space_.atom_at(f.atom);
    bool const minus_unit = x.is.what == kind::group && space_.is_number(x.a, -1);
    auto const [top, bottom] = spell(f.power);
    if (minus_unit && abs(f.power.value) == rational(1, 2)) return make(shape::imaginary_unit);
    atoms_.resize(space_.atom_count(), none);
    node const base = atoms_[f.atom] == none ? of_atom(x) : atoms_[f.atom];
    atoms_[f.atom] = base;
    if (top == "1" && bottom == "1") return base;
    if (top == "1" && bottom == "2") return make(shape::root, {base});
    return make(shape::power, {base, bottom == "1" ? word(top) : make(shape::ratio, {word(top), word(bottom)})});
  }

  node product(std::string const& digits, std::vector<placed_factor> const& factors) {
    nodes all;
    if (digits != "1" || factors.empty()) all.push_back(word(digits));
    for (placed_factor const& each : factors) all.push_back(each.at);
    return joined(shape::product, std::move(all));
  }

  placed_term of_term(term const& t) {
    placed_term result;
    auto& [parts, minus_highest, degree, minus_named_degree] = result.rank;
    std::vector<placed_factor> below;
    for (id j = 0; j < space_.length(t.monomial); ++j) {
      factor const f = space_.factor_at(t.monomial, j);
      node const at = of_factor(f);
      (f.power.value < 0 ? below : result.above).push_back({rank_of(space_, f.atom, text_(at).size()), text_(at), at});
      atom<T> const* const under = core(space_, f.atom);
      std::uint64_t const order = under == nullptr ? 0 : under->is.order;
      auto const count = static_cast<long double>(fraction{abs(f.power.value)}.floor());
      if (space_.dependence_at(f.atom).only_parameters()) {
        minus_named_degree -= count;
      } else {
        (order == 0 ? degree : parts) += count;
      }
      minus_highest = std::min(minus_highest, -static_cast<long double>(order));
    }
    std::sort(result.above.begin(), result.above.end());
    std::sort(below.begin(), below.end());
    auto const [top, bottom] = spell(t.coefficient);
    result.at = product(top, result.above);
    if (below.empty() && !result.above.empty() && bottom != "1") {
      result.at = make(shape::share, {result.at, word(bottom), word(top), product("1", result.above)});
    } else if (!below.empty() || bottom != "1") {
      result.at = make(shape::quotient, {result.at, product(bottom, below)});
    }
    if (t.coefficient.value < 0) result.at = make(shape::negative, {result.at});
    return result;
  }

  node of_sum(sum const& s) {
    if (s.size == 0) return word("0");
    std::vector<placed_term> terms;
    terms.reserve(s.size);
    space_.descend();
    for (id i = 0; i < s.size; ++i) terms.push_back(of_term(space_.term_at(s, i)));
    space_.ascend();
    text_(tree_.size() - 1);
    std::sort(terms.begin(), terms.end(), [&](placed_term const& a, placed_term const& b) {
      return std::tie(a.rank, a.above, text_(a.at)) < std::tie(b.rank, b.above, text_(b.at));
    });
    nodes all;
    all.reserve(terms.size());
    for (placed_term const& each : terms) all.push_back(each.at);
    if (all.size() == 2 && is_negative(all[0]) && !is_negative(all[1])) std::swap(all[0], all[1]);
    return joined(shape::terms, std::move(all));
  }

  normal_form<T>& space_;
  syntax_tree tree_;
  printer text_{tree_, notations::text};
  nodes atoms_;  // each atom is laid out once
  bool has_e_;
  node root_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
