#pragma once

#include <adomian/support/inline.hpp>
#include <cstddef>
#include <optional>

namespace adomian::detail {

// For a callable with state by value: the lifted engine of its outline if the object follows that, or else the other.
template <class Outline, class Lifted, class Other>
class engine_pair {
 public:
  static constexpr bool unrolled = Lifted::unrolled;
  static constexpr bool may_tie = Other::may_tie;

  template <class F>
  ADOMIAN_INLINE constexpr engine_pair(F& f, std::size_t order, std::size_t variables, bool settable = false)
      : engine_pair(Outline::read(f), f, order, variables, settable) {}

  // An object that leaves its outline may have other switches.
  [[nodiscard]] ADOMIAN_INLINE constexpr std::size_t outputs() const {
    return fits_ ? Lifted::outputs() : other_->outputs();
  }

  ADOMIAN_INLINE constexpr Lifted& first() { return lifted_; }

  template <class Use>
  ADOMIAN_INLINE constexpr void visit(Use const& use) {
    if (fits_) [[likely]] {
      use(lifted_);
    } else {
      use(*other_);
      fits_ = false;  // tells the compiler that no call leads from this branch to the first
    }
  }

 private:
  template <class F>
  ADOMIAN_INLINE constexpr engine_pair(typename Outline::reading const& state, F& f, std::size_t order,
                                       std::size_t variables, bool settable)
      : lifted_(state, state.fits ? order : 0, variables), fits_(state.fits) {
    if (!state.fits) other_.emplace(f, order, variables, settable), fits_ = false;
  }

  Lifted lifted_;
  bool fits_;
  std::optional<Other> other_;
};

template <class Engine>
concept single_engine = requires { typename Engine::counter; };

template <class Engine>
ADOMIAN_INLINE constexpr auto& first_of(Engine& engine) {
  if constexpr (single_engine<Engine>) {
    return engine;
  } else {
    return engine.first();
  }
}

// use(engine), on the one of a pair that runs.
template <class Engine, class Use>
ADOMIAN_INLINE constexpr void with_engine(Engine& engine, Use const& use) {
  if constexpr (single_engine<Engine>) {
    use(engine);
  } else {
    engine.visit(use);
  }
}

}  // namespace adomian::detail
