#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/engine_pair.hpp>
#include <adomian/solvers/fractional/stepper/basis.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <span>

namespace ADOMIAN_NAMESPACE::detail::fractional_ode {

// Evaluates an ODE system at the nodes. It is all that the solver knows of the user's callable, so the solver is
// compiled once for each real type. An unknown is one real part of an element of the state.
template <class T>
class right_side {
 public:
  std::size_t unknowns = 0;
  std::size_t switches = 0;    // the quantities whose signs choose a branch of f, such as the argument of abs
  std::size_t saturating = 0;  // the arguments of saturating functions, such as tanh

  // Evaluates at the nodes from `first` on. `out` receives f, then the switches, then the saturating arguments.
  virtual void operator()(node_array<T> const& t, std::span<node_array<T> const> y, std::span<node_array<T>> out,
                          std::size_t first) = 0;

  [[nodiscard]] std::size_t outputs() const { return unknowns + switches + saturating; }

 protected:
  ~right_side() = default;
};

template <class T, class System>
class traced_right_side final : public right_side<T> {
  using body = typename traits_of<System>::body;
  using number = typename parts_of<typename body::element>::number;
  static constexpr std::size_t parts = parts_of<number>::count;
  static constexpr std::size_t order = 1;  // the least order at which an engine outputs switches

 public:
  traced_right_side(System system, std::size_t variables)
      : engine_(system, order, variables + 1), variables_(variables) {
    this->unknowns = variables * parts;
    detail::with_engine(engine_, [&](auto& engine) {
      this->saturating = engine.saturating();
      this->switches = engine.outputs() - variables - engine.saturating();
    });
  }

  void operator()(node_array<T> const& t, std::span<node_array<T> const> y, std::span<node_array<T>> out,
                  std::size_t first) override {
    std::size_t const variables = body::size == dynamic ? variables_ : body::size;
    detail::with_engine(engine_, [&](auto& engine) ADOMIAN_INLINE_LAMBDA {
      for (std::size_t node = first; node < nodes<T>; ++node) {
        auto const read = [&](std::size_t i) ADOMIAN_INLINE_LAMBDA {
          part_array<number> x{t[node]};
          for (std::size_t j = 0; j < parts && i < variables; ++j) x[j] = y[i * parts + j][node];
          return detail::from_parts<number>(x.data());
        };
        engine.advance(index<0>{}, read, [&](std::size_t i, number const& value) ADOMIAN_INLINE_LAMBDA {
          auto const x = detail::parts_in(value);
          if (i < variables) {
            for (std::size_t j = 0; j < parts; ++j) out[i * parts + j][node] = x[j];
          } else {
            out[i + variables * (parts - 1)][node] = x[0];
          }
        });
      }
    });
  }

 private:
  engine_for<recurrence_method, System, number, body::arity, order> engine_;
  std::size_t variables_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fractional_ode
