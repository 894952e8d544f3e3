#pragma once

#include <adomian/formulas/constants.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/hash_index.hpp>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

// Sums of products of powers of numbered atoms, with like terms collected.
namespace ADOMIAN_NAMESPACE::detail::formulas {

using id = std::uint32_t;

template <class T>
using list = buffer<T, 0>;

// The most terms that may be formed on the way to one result. It bounds the time to seconds, and the memory to some
// hundred megabytes.
inline constexpr std::size_t max_terms = std::size_t{1} << 22U;

struct factor {
  id atom = 0;
  fraction power;
};

// Monomials are interned, so equal ones have the same id. That of the empty product is 0.
struct term {
  id monomial = 0;
  fraction coefficient;
};

// A range in the ring's list of terms (a sum) or of factors (a monomial). The hash does not depend on their order.
struct slice {
  id first = 0;
  id size = 0;
  std::uint64_t hash = 0;
};

using sum = slice;

// Owns all monomials and sums. Nothing is ever changed or freed, so a `sum` stays valid.
class ring : public checked_fractions {
 public:
  constexpr ring() { intern_last_monomial(0); }

  [[nodiscard]] constexpr term term_at(sum const& s, id i) const { return terms_[s.first + i]; }
  [[nodiscard]] constexpr id length(id monomial) const { return monomials_[monomial].size; }
  [[nodiscard]] constexpr factor factor_at(id monomial, id i) const { return factors_[monomials_[monomial].first + i]; }

  // The power of an atom in a monomial, which is zero if it is not there.
  [[nodiscard]] constexpr fraction power_in(id monomial, id atom) const {
    for (id j = 0; j < length(monomial); ++j) {
      if (factor const f = factor_at(monomial, j); f.atom == atom) return f.power;
    }
    return {};
  }

  // About how many terms have been formed so far.
  [[nodiscard]] constexpr std::size_t work() const { return work_; }

  [[nodiscard]] constexpr bool is_number(sum const& s) const {
    return s.size == 0 || (s.size == 1 && term_at(s, 0).monomial == 0);
  }
  [[nodiscard]] constexpr fraction number_in(sum const& s) const {
    return s.size == 0 ? fraction{} : term_at(s, 0).coefficient;
  }
  [[nodiscard]] constexpr bool is_number(sum const& s, std::int64_t n) const {
    return is_number(s) && number_in(s).is(n);
  }

  constexpr bool equal(sum const& a, sum const& b) {
    return a.size == b.size && a.hash == b.hash && (a.first == b.first || add(a, b, minus_one).size == 0);
  }

  constexpr id monomial(id atom, fraction const& power) {
    if (power.is(0)) return 0;
    factors_.push_back({atom, power});
    return intern_last_monomial(factors_.size() - 1);
  }

  // Factors stand in the order of their atoms, so a product is a merge.
  constexpr id product(id a, id b) {
    if (a == 0 || b == 0) return a + b;
    std::size_t const first = factors_.size();
    id i = monomials_[a].first;
    id j = monomials_[b].first;
    id const a_end = i + monomials_[a].size;
    id const b_end = j + monomials_[b].size;
    while (i != a_end && j != b_end) {
      factor const& left = factors_[i];
      factor const& right = factors_[j];
      if (left.atom != right.atom) {
        id& earlier = left.atom < right.atom ? i : j;
        factors_.push_back(factors_[earlier]);
        ++earlier;
        continue;
      }
      ++i;
      ++j;
      if (fraction const power = add_fractions(left.power, right.power); !power.is(0))
        factors_.push_back({left.atom, power});
    }
    while (i != a_end) factors_.push_back(factors_[i++]);
    while (j != b_end) factors_.push_back(factors_[j++]);
    return intern_last_monomial(first);
  }

  constexpr id product(id a, id atom, fraction const& power) { return product(a, monomial(atom, power)); }

  // Appends t s to terms that are yet to be collected.
  constexpr void distribute(list<term>& into, term const& t, sum const& s) {
    if (overflowed) return;
    work_ += s.size;
    if (work_ > max_terms) {
      fail<std::length_error>("adomian: the formula has too many terms: lower the order, or use method::recurrence");
    }
    for (id i = 0; i < s.size; ++i) {
      term const& other = terms_[s.first + i];
      into.push_back({product(t.monomial, other.monomial), times(t.coefficient, other.coefficient)});
    }
  }

  // Adds like terms together, and stores those that are not zero as a new sum.
  constexpr sum collect(list<term>& uncollected) {
    for (term& t : uncollected) {
      id& place = places_[t.monomial];
      if (place == 0) {
        place = static_cast<id>(&t - uncollected.begin()) + 1;
      } else {
        uncollected[place - 1].coefficient = add_fractions(uncollected[place - 1].coefficient, t.coefficient);
        t.coefficient.value.numerator = 0;
      }
    }
    sum result{static_cast<id>(terms_.size())};
    for (term const& t : uncollected) {
      places_[t.monomial] = 0;
      if (t.coefficient.value.numerator == 0) continue;
      terms_.push_back(t);
      ++result.size;
      result.hash += t.coefficient.hash(t.monomial);
    }
    return result;
  }

  constexpr sum single_term(term const& t) {
    if (t.coefficient.is(0)) return {};
    terms_.push_back(t);
    return {static_cast<id>(terms_.size() - 1), 1, t.coefficient.hash(t.monomial)};
  }

  constexpr sum constant(fraction const& c) { return single_term({0, c}); }
  constexpr sum power_of(id atom, fraction const& power = one) { return single_term({monomial(atom, power), one}); }

  // a + c b.
  constexpr sum add(sum const& a, sum const& b, fraction const& c = one) {
    list<term> uncollected;
    for (id i = 0; i < a.size; ++i) uncollected.push_back(terms_[a.first + i]);
    distribute(uncollected, {0, c}, b);
    work_ += a.size / 2;
    return collect(uncollected);
  }

  constexpr sum multiply_out(sum const& a, sum const& b) {
    list<term> uncollected;
    for (id i = 0; i < a.size; ++i) distribute(uncollected, term_at(a, i), b);
    return collect(uncollected);
  }

  // t^n for a whole n.
  constexpr sum raise(term const& t, std::int64_t n) {
    fraction base{n < 0 ? 1 / t.coefficient.value : t.coefficient.value, t.coefficient.decimal};
    term result{0, one};
    for (std::int64_t left = n; left != 0; left /= 2) {
      if (left % 2 != 0) result.coefficient = times(result.coefficient, base);
      if (left / 2 != 0) base = times(base, base);
    }
    for (id i = 0; i < length(t.monomial); ++i) {
      factor const f = factor_at(t.monomial, i);
      result.monomial = product(result.monomial, f.atom, times(f.power, {n}));
    }
    return single_term(result);
  }

 private:
  // The id of the monomial whose factors were just appended, from `first` on. If it is known, they are removed again.
  constexpr id intern_last_monomial(std::size_t first) {
    slice fresh{static_cast<id>(first), static_cast<id>(factors_.size() - first)};
    factor const* const mine = factors_.begin() + first;
    for (id i = 0; i < fresh.size; ++i) fresh.hash += mine[i].power.hash(mine[i].atom);
    auto const next = static_cast<id>(monomials_.size());
    id const found = index_.find_or_add(fresh.hash, next, [&](id earlier) {
      factor const* const theirs = factors_.begin() + monomials_[earlier].first;
      bool same = monomials_[earlier].size == fresh.size;
      for (id i = 0; same && i < fresh.size; ++i) {
        same = mine[i].atom == theirs[i].atom && mine[i].power.value == theirs[i].power.value;
      }
      return same;
    });
    if (found == next) {
      monomials_.push_back(fresh);
      places_.push_back(0);
    } else {
      for (id i = 0; i < fresh.size; ++i) factors_.pop_back();
    }
    return found;
  }

  list<factor> factors_;
  list<slice> monomials_;
  list<id> places_;  // where collect() first met each monomial, counted from 1
  list<term> terms_;
  hash_index index_;
  std::size_t work_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
