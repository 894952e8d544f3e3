#pragma once

#include <adomian/formulas/constants.hpp>
#include <adomian/formulas/factoring.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/notation.hpp>
#include <adomian/formulas/operation.hpp>
#include <adomian/formulas/printer.hpp>
#include <adomian/formulas/syntax.hpp>
#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

// The digits of a formula's constants.
namespace ADOMIAN_NAMESPACE::detail::formulas {

// |c| = top / bottom. A decimal stays one as far as it can: 9.8 / 6 is 4.9 / 3.
struct spelled_fraction {
  std::string top;
  std::string bottom;
};

inline spelled_fraction spell(fraction const& c) {
  auto top = static_cast<std::uint64_t>(c.value.numerator);
  if (c.value.numerator < 0) top = 0 - top;
  auto bottom = static_cast<std::uint64_t>(c.value.denominator);
  std::uint64_t tens = 1;
  for (std::uint64_t const prime : {2U, 5U}) {
    for (; c.decimal && bottom % prime == 0; bottom /= prime) tens *= prime;
  }
  std::string digits = std::to_string(top / tens);
  if (tens != 1) digits += '.';
  for (__uint128_t rest = top % tens; rest != 0; rest = rest * 10 % tens) {
    digits += static_cast<char>('0' + static_cast<int>(rest * 10 / tens));
  }
  return {digits, std::to_string(bottom)};
}

struct spelled_literal {
  std::string mantissa;
  int exponent = 0;  // of ten
};

// The fewest digits that give the number back.
inline spelled_literal spell(literal const& c) {
  constexpr std::size_t room = 64;  // a quadruple has 36 digits and an exponent of 4
  char digits[room];
  std::string const text(digits, in_own_type(c, [&](auto x) { return std::to_chars(digits, digits + room, x).ptr; }));
  std::size_t const e = text.find('e');
  return {text.substr(0, e), e == std::string::npos ? 0 : std::stoi(text.substr(e + 1))};
}

// The order in which the factors of a term are written.

enum class factor_class : std::uint8_t {
  constant,
  root_of_constant,
  parameter,
  sum_of_parameters,
  power_of_parameters,
  component,
  image,
  linear,
  group,
  function,
  exponential
};

// Within a tier, by variable and then by order.
using factor_rank = std::tuple<factor_class, id, std::uint64_t>;

// Whether x is a power with parameters for its exponent, which is placed as its base would be.
template <class T>
bool has_named_exponent(normal_form<T>& sums, atom<T> const& x) {
  return is_rule<rules::pow>(x.op) && sums.dependence_of(x.b).only_parameters();
}

// The component under any conjugates, linear operators and such powers.
template <class T>
atom<T> const* underlying_component(normal_form<T>& sums, id i) {
  atom<T> const* x = &sums.atom_at(i);
  while ((x->op.what == kind::linear || has_named_exponent(sums, *x)) && x->a.size == 1) {
    term const t = sums.term_at(x->a, 0);
    if (!t.coefficient.is(1) || sums.length(t.monomial) != 1 || !sums.factor_at(t.monomial, 0).power.is(1)) break;
    x = &sums.atom_at(sums.factor_at(t.monomial, 0).atom);
  }
  return x->op.what == kind::component ? x : nullptr;
}

// Of the atom i, which with its power is `length` characters long.
template <class T>
factor_rank rank_of(normal_form<T>& sums, id i, std::size_t length) {
  atom<T> const& x = sums.atom_at(i);
  if (atom<T> const* const c = underlying_component(sums, i)) {
    bool const image = x.op.what == kind::linear && !is_rule<rules::conj>(x.op);
    return {image ? factor_class::image : factor_class::component, c->op.index, c->op.order};
  }
  if (x.op.what == kind::parameter) return {factor_class::parameter, 0, 0};
  if (sums.dependence_at(i).only_parameters()) {
    if (x.op.what == kind::group) return {factor_class::sum_of_parameters, 0, length};  // m - 9 before m - 10
    if (has_named_exponent(sums, x)) return {factor_class::power_of_parameters, 0, 0};
  }
  if (x.op.what == kind::literal || x.op.what == kind::pi) return {factor_class::constant, 0, 0};
  if (x.op.what == kind::group)
    return {sums.is_number(x.a) ? factor_class::root_of_constant : factor_class::group, 0, 0};
  if (x.op.what == kind::linear) return {factor_class::linear, 0, 0};
  return {same_name(x.op.name, "exp") ? factor_class::exponential : factor_class::function, 0, 0};
}

// Arranges a sum as a mathematician would: the order of terms and factors, and what goes below the line.
template <class T>
class layout {
  using node = std::size_t;
  using nodes = std::vector<node>;

 public:
  layout(normal_form<T>& sums, sum const& s) : sums_(sums), has_e_(has_parameter("e")), root_(factored(tidied(s))) {}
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

  node make(shape op, nodes operands = {}, std::string name = {}) {
    tree_.push_back({op, std::move(operands), std::move(name)});
    return tree_.size() - 1;
  }

  node word(std::string text) { return make(shape::word, {}, std::move(text)); }
  node joined(shape op, nodes items) { return items.size() == 1 ? items[0] : make(op, std::move(items)); }
  [[nodiscard]] bool is_negative(node at) const { return tree_[at].is == shape::negative; }
  sum tidied(sum const& s) { return factoring<T>(sums_)(s); }

  [[nodiscard]] bool has_parameter(std::string_view name) const {
    for (id i = 0; i < sums_.atom_count(); ++i) {
      if (sums_.atom_at(i).op.parameter.text() == name) return true;
    }
    return false;
  }

  // Functions that every term has are written once, at the end.
  node factored(sum const& s) {
    id common = 0;
    for (id j = 0; s.size > 1 && j < sums_.length(sums_.term_at(s, 0).monomial); ++j) {
      factor const f = sums_.factor_at(sums_.term_at(s, 0).monomial, j);
      if (sums_.atom_at(f.atom).op.what != kind::function || f.power.value < 0) continue;
      id sharing = 0;
      while (sharing < s.size && sums_.power_in(sums_.term_at(s, sharing).monomial, f.atom).value == f.power.value) {
        ++sharing;
      }
      if (sharing == s.size) common = sums_.product(common, f.atom, f.power);
    }
    if (common == 0) return of_sum(s);
    return make(shape::factored,
                {of_sum(sums_.multiply_out(s, sums_.raise({common, one}, -1))), of_term({common, one}).at});
  }

  node component(id variable, std::uint64_t order) {
    node const index = word(std::to_string(order));
    if (variable < letters.size()) return make(shape::component, {word({letters[variable]}), index});
    return make(shape::further_component, {word(std::to_string(variable + 1)), index});
  }

  node general(label<T> const& op) {
    nodes orders;
    nodes arguments;
    for (id i = 0; i < op.index; ++i) {
      orders.push_back(word(std::to_string(order_in(i, op.order))));
      arguments.push_back(component(i, 0));
    }
    nodes parts{joined(shape::orders, orders), joined(shape::arguments, arguments)};
    if (op.order != 0 && (op.index > 1 || op.order > max_primes)) return make(shape::general, parts);
    parts.push_back(word(std::string(op.order, '\'')));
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
    switch (x.op.what) {
      case kind::group:
        return of_sum(tidied(x.a));
      case kind::parameter:
        return make(shape::parameter, {}, std::string(x.op.parameter.text()));
      case kind::literal:
        return number(x.op.number);
      case kind::component:
        return component(x.op.index, x.op.order);
      case kind::pi:
        return make(shape::pi);
      case kind::general:
        return general(x.op);
      default:
        nodes arguments{of_sum(tidied(x.a))};
        if (x.op.rule->binary) arguments.push_back(of_sum(tidied(x.b)));
        if (is_rule<rules::pow>(x.op)) return make(shape::tower, arguments);
        return make(x.op.what == kind::linear ? shape::linear : shape::function, {joined(shape::arguments, arguments)},
                    std::string(has_e_ && same_name(x.op.name, "exp") ? notations::exp_beside_e : x.op.name));
    }
  }

  // The atom to the magnitude of its power.
  node of_factor(factor const& f) {
    atom<T> const& x = sums_.atom_at(f.atom);
    bool const minus_unit = x.op.what == kind::group && sums_.is_number(x.a, -1);
    auto const [top, bottom] = spell(f.power);
    if (minus_unit && abs(f.power.value) == rational(1, 2)) return make(shape::imaginary_unit);
    atoms_.resize(sums_.atom_count(), none);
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
    for (id j = 0; j < sums_.length(t.monomial); ++j) {
      factor const f = sums_.factor_at(t.monomial, j);
      node const at = of_factor(f);
      (f.power.value < 0 ? below : result.above).push_back({rank_of(sums_, f.atom, text_(at).size()), text_(at), at});
      atom<T> const* const under = underlying_component(sums_, f.atom);
      std::uint64_t const order = under == nullptr ? 0 : under->op.order;
      auto const count = static_cast<long double>(fraction{abs(f.power.value)}.floor());
      if (sums_.dependence_at(f.atom).only_parameters()) {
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
    sums_.descend();
    for (id i = 0; i < s.size; ++i) terms.push_back(of_term(sums_.term_at(s, i)));
    sums_.ascend();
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

  normal_form<T>& sums_;
  syntax_tree tree_;
  printer text_{tree_, notations::text};
  nodes atoms_;  // each atom is laid out once
  bool has_e_;
  node root_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
