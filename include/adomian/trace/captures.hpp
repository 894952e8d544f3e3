#pragma once

#include <adomian/scalars/classify.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <adomian/trace/callable.hpp>
#include <adomian/trace/probes.hpp>
#include <adomian/trace/static_graph.hpp>
#include <adomian/trace/tape.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

// Unrolls a callable that holds numbers by value, by turning it into one that has no state and takes parameters.
// 1. At compile time it is taped (trace/tape.hpp) on two probes (trace/probes.hpp). The constants that differ
//    between the two tapes are the parameters. That tape is then traced and unrolled like any callable without state.
// 2. At run time the real object is taped once. If it *follows* the tape, down to the value of each literal, its
//    constants go to the unrolled code. If not, it needs another engine, the *fallback*.
// So a wrong guess in the first step costs speed, and never changes the result.
namespace ADOMIAN_NAMESPACE::detail {

// A tape takes the parameters of with_parameters as further variables, so that they can be set without a call.
template <class F, std::size_t Arity>
inline constexpr std::uint32_t variables_of = Arity + traits_of<F>::parameters;

template <class X>
struct guessed_tape {
  buffer<tape_line<X>, 0> lines;
  std::uint32_t size = 0, parameters = 0, outputs = 0;
  bool valid = true;
};

template <class X, class F, std::size_t Arity>
constexpr guessed_tape<X> tape_probe(probe_style style, bool second) {
  guessed_tape<X> result;
  result.lines.reserve(max_static_nodes);
  tape_writer<X> at{result.lines.begin(), max_static_nodes, variables_of<F, Arity>};
  auto object = probe<typename traits_of<F>::body>(style, second);
  detail::write_tape<F>(at, object, std::make_index_sequence<Arity>{});
  result.size = at.size;
  result.valid = at.complete;
  return result;
}

// Compares the tapes of two probes, and marks the unused lines and the parameters. It goes from the outputs backwards,
// so the last line of a parameter is the `parameter`, and any before it is a `repeated_parameter`.
template <class X, class F, std::size_t Arity>
constexpr guessed_tape<X> guess_tape(probe_style style) {
  auto result = tape_probe<X, F, Arity>(style, false);
  auto const second = tape_probe<X, F, Arity>(style, true);
  result.valid &= second.valid && second.size == result.size;
  tape_line<X> const* const other = second.lines.begin();
  buffer<bool> used(variables_of<F, Arity> + result.size, false);
  buffer<std::uint32_t> known;  // a line of each parameter
  for (std::uint32_t i = result.size; result.valid && i-- > 0;) {
    tape_line<X>& each = result.lines[i];
    result.valid = each.kind == other[i].kind && same_address(each.rule, other[i].rule) && each.a == other[i].a &&
                   each.b == other[i].b;
    if (each.kind != line_kind::output && !used[variables_of<F, Arity> + i]) {
      each.kind = line_kind::unused;
    } else if (each.kind != line_kind::literal) {
      used[each.a] = used[each.b] = true;
      result.outputs += each.kind == line_kind::output;
    } else if (!detail::identical(each.value, other[i].value)) {
      // Lines that are equal on both probes are one parameter. each.a counts up from 0 to its number.
      for (std::uint32_t const j : known) {
        if (detail::identical(result.lines[j].value, each.value) && detail::identical(other[j].value, other[i].value))
          break;
        ++each.a;
      }
      each.kind = each.a < known.size() ? line_kind::repeated_parameter : line_kind::parameter;
      if (each.kind == line_kind::parameter) known.push_back(i);
    }
  }
  result.parameters = static_cast<std::uint32_t>(known.size());
  return result;
}

// `lines` is 0 if the callable has no tape.
struct tape_sizes {
  std::size_t lines = 0, parameters = 0, outputs = 0;
  probe_style style = probe_style::none_fits;
};

// In a requires-expression, this type is valid only if its argument is a constant expression.
template <tape_sizes Sizes>
struct constant_tape_sizes {
  static constexpr tape_sizes value = Sizes;
};

template <class X, class F, std::size_t Arity>
constexpr tape_sizes measure_tape(probe_style style) {
  auto const guess = guess_tape<X, F, Arity>(style);
  return {guess.valid ? guess.size : 0, guess.parameters, guess.outputs, style};
}

// Tries each style of probe. It finds no tape, with no error, for a callable that calls a function that is not
// constexpr, loops over a count that it holds, or is too large.
template <class X, class F, std::size_t Arity, probe_style Style = probe_style{}>
constexpr tape_sizes find_tape() {
  if constexpr (Style == probe_style::none_fits) {
    return {};
  } else if constexpr (requires { requires constant_tape_sizes<measure_tape<X, F, Arity>(Style)>::value.lines != 0; }) {
    return constant_tape_sizes<measure_tape<X, F, Arity>(Style)>::value;
  } else {
    return find_tape<X, F, Arity, static_cast<probe_style>(static_cast<int>(Style) + 1)>();
  }
}

template <class X, class F, std::size_t Arity>
inline constexpr tape_sizes tape_sizes_of = find_tape<X, F, Arity>();

template <class X, class F, std::size_t Arity>
concept has_tape = Arity != dynamic && std::floating_point<real_t<typename X::number_type>> &&
                   !stateless<typename traits_of<F>::body> && bit_castable<typename traits_of<F>::body> &&
                   tape_sizes_of<X, F, Arity>.lines != 0;

// The tape of F. It is itself a callable without state, which takes the variables and then the parameters.
template <class X, class F, std::size_t Arity>
struct tape {
  using scalar = scalar_t<typename X::number_type>;
  static constexpr tape_sizes sizes = tape_sizes_of<X, F, Arity>;
  static constexpr auto lines = [] {
    auto const guess = guess_tape<X, F, Arity>(sizes.style);
    return copy_to_array<sizes.lines>(std::span(guess.lines.begin(), guess.size));
  }();
  static constexpr bool with_switches = reports_switches<F>;
  static constexpr bool with_saturation = watches_saturation<F>;

  // Whether the exponent of some power comes from the object's state or parameters. If its value is then an integer,
  // the object does not follow the tape: see check_exponent().
  static constexpr bool has_variable_exponent = [] {
    constexpr std::uint32_t first_line = variables_of<F, Arity>;
    for (tape_line<X> const& each : lines) {
      if (each.kind != line_kind::operation || !each.rule->is_power || each.b < Arity) continue;
      if (each.b < first_line || is_parameter(lines[each.b - first_line].kind)) return true;
    }
    return false;
  }();

  // The tape's parameters are the constants that depend on the state, and then the `given` ones of with_parameters. If
  // those are fields (trace/graph.hpp), all are stored as whole components instead of scalars.
  static constexpr std::size_t given = traits_of<F>::parameters;
  static constexpr bool has_fields =
      shaped_constant_for<typename traits_of<F>::values::value_type, typename X::number_type>;
  using parameter = std::conditional_t<has_fields, typename X::number_type, scalar>;
  using with_parameters = parameterized<tape, parameter, sizes.parameters + given>;

  // The parameters of one object, which mean something only if it `fits`: that is, follows the tape.
  struct reading {
    std::array<parameter, sizes.parameters + given> parameters{};
    bool fits = false;

    ADOMIAN_INLINE constexpr void set_parameters(typename traits_of<F>::values const& values) {
      for (std::size_t i = 0; i != given; ++i)
        parameters[sizes.parameters + i] = detail::to_number<parameter>(values[i]);
    }
  };

  // A mutable callable must be called only once, and if it does not fit the fallback will call it. So a copy is tried
  // first.
  template <class Object>
  ADOMIAN_INLINE static constexpr reading read(Object& f) {
    if constexpr (!requires { typename result_t<F const, taped<X>, Arity>; }) {
      if (F copy = f; !tape_and_compare(copy).fits) return {};
    }
    return tape_and_compare(f);
  }

  // Replays the tape on values of X, so that it can be traced.
  constexpr auto operator()(auto const&... arguments) const {
    buffer<X> values;
    X const* parameters = nullptr;
    auto const take = [&]<class Argument>(Argument const& argument) {
      if constexpr (algebra<Argument>) {
        values.push_back(argument);
      } else {
        parameters = argument.data();
      }
      return 0;
    };
    using in_order = int[];
    static_cast<void>(in_order{take(arguments)...});
    for (std::size_t i = 0; i != given; ++i) values.push_back(parameters[sizes.parameters + i]);
    std::array<X, sizes.outputs> outputs;
    X* next = outputs.data();
    for (tape_line<X> const& each : lines) {
      if (each.kind == line_kind::output) *next++ = values[each.a];
      values.push_back(value_of(each, values, parameters));
    }
    return outputs;
  }

 private:
  static constexpr std::uint32_t variables = variables_of<F, Arity>;

  static constexpr X value_of(tape_line<X> const& line, buffer<X> const& values, X const* parameters) {
    if (line.kind == line_kind::literal) return literal(line.value);
    if (is_parameter(line.kind)) return parameters[line.a];
    if (line.kind != line_kind::operation) return X();
    // A rule with three operands has an operand_pair as its second. Any other rule ignores the third.
    std::uint32_t const third = line.b < variables ? line.b : lines[line.b - variables].b;
    return line.apply(values[line.a], values[line.b], values[third]);
  }

  // The lines as the comparison sees them at run time.
  static constexpr auto wanted_lines = [] {
    auto result = lines;
    for (tape_line<X>& each : result) each.apply = nullptr;
    return result;
  }();

  // Up to this many lines, the comparison is unrolled, and the compiler folds all of it but the reading of the state.
  static constexpr std::size_t folded_lines = 64;

  // Compares the lines `found` for an object with the `wanted` ones of the tape. g++ evaluates arguments in another
  // order at run time than at compile time, so lines are paired from the outputs backwards, and not by their position.
  struct comparison {
    reading result;
    std::array<scalar, sizes.parameters> constants{};
    tape_line<X> found[sizes.lines];
    // For each wanted value, the number of the found one plus 1, or 0 if it has none yet.
    std::uint32_t partner[variables + sizes.lines];

    ADOMIAN_INLINE constexpr void pair(std::uint32_t wanted, std::uint32_t value) {
      if (wanted >= variables && value >= variables && partner[wanted] == 0) partner[wanted] = value + 1;
      result.fits &= wanted < variables ? wanted == value : partner[wanted] == value + 1;
    }

    ADOMIAN_INLINE constexpr void check(std::size_t i, tape_line<X> const& wanted) {
      if (wanted.kind == line_kind::unused || !result.fits) return;
      tape_line<X> const& line = found[wanted.kind == line_kind::output ? i : partner[variables + i] - 1 - variables];
      if (wanted.kind == line_kind::operation || wanted.kind == line_kind::output) {
        result.fits = line.kind == wanted.kind && same_address(line.rule, wanted.rule);
        pair(wanted.a, line.a);
        pair(wanted.b, line.b);
        if (wanted.kind == line_kind::operation && wanted.rule->is_power && result.fits)
          check_exponent(wanted.b, line.b);
      } else {
        if (wanted.kind == line_kind::parameter) {
          constants[wanted.a] = line.value;
          result.parameters[wanted.a] = detail::to_number<parameter>(line.value);
        }
        result.fits =
            line.kind == line_kind::literal &&
            detail::identical(line.value, wanted.kind == line_kind::literal ? wanted.value : constants[wanted.a]);
      }
    }

    // The unrolled code has the recurrence of a real power, which is slow for a whole exponent and divides by the base.
    // So an object with a whole exponent goes to the fallback, which multiplies the power out.
    ADOMIAN_INLINE constexpr void check_exponent(std::uint32_t wanted, std::uint32_t value) {
      if (wanted >= variables) {
        if (is_parameter(wanted_lines[wanted - variables].kind))
          result.fits = !is_whole(found[value - variables].value);
      } else if constexpr (given != 0 && !has_fields) {
        if (wanted >= Arity) result.fits = !is_whole(result.parameters[sizes.parameters + wanted - Arity]);
      }
    }

    ADOMIAN_INLINE static constexpr bool is_whole(scalar const& p) {
      return zero_base::natural(p) >= 0 || zero_base::natural(detail::negated(p)) >= 0;
    }
  };

  // Flattened, to inline the user's code. g++ would drop that attribute from a function that is always inlined.
  template <class Object>
  ADOMIAN_FLATTEN static constexpr reading tape_and_compare(Object& f) {
    comparison both;
    tape_writer<X> at{both.found, sizes.lines, variables};
    detail::write_tape<F>(at, detail::body_of(f), std::make_index_sequence<Arity>{});
    if constexpr (given != 0) both.result.set_parameters(f.parameters);
    both.result.fits = at.complete && at.size == sizes.lines;
    if constexpr (sizes.lines <= folded_lines) {
      repeat<sizes.lines>([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { both.partner[variables + i] = 0; });
      repeat<sizes.lines>([&](auto i) ADOMIAN_INLINE_LAMBDA {
        constexpr std::size_t from_end = sizes.lines - 1 - decltype(i)::value;
        constexpr tape_line<X> wanted = wanted_lines[from_end];
        both.check(from_end, wanted);
      });
    } else {
      for (std::uint32_t& each : both.partner) each = 0;
      for (std::size_t i = sizes.lines; i-- > 0;) both.check(i, wanted_lines[i]);
    }
    return both.result;
  }

  // A complex literal without an imaginary part is passed as a real one, which the trace can simplify.
  static constexpr X literal(scalar const& c) {
    if constexpr (complex_number<scalar>) {
      if (detail::identical(c, scalar(c.real()))) return c.real();
    }
    return c;
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
